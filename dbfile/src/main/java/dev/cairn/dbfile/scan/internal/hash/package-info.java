/** Reads and hashes a snapshot's files, and reads the digests that it has recorded for them. */
@NullMarked
package dev.cairn.dbfile.scan.internal.hash;

import org.jspecify.annotations.NullMarked;
