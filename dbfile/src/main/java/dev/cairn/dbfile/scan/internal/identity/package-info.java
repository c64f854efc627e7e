/** Recognizes the files, directories and disks of an old snapshot in a new walk of its tree. */
@NullMarked
package dev.cairn.dbfile.scan.internal.identity;

import org.jspecify.annotations.NullMarked;
