/** Reads the lists that md5sum, the sha sums and hashdeep write. */
@NullMarked
package dev.cairn.dbfile.scan.internal.lists;

import org.jspecify.annotations.NullMarked;
