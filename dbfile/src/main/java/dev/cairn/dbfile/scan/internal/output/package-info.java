/** Writes the files that a scan leaves, and replaces them safely against crashes and other writers. */
@NullMarked
package dev.cairn.dbfile.scan.internal.output;

import org.jspecify.annotations.NullMarked;
