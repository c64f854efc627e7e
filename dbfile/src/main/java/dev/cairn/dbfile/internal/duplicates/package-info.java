/** Finds the groups of equal files, and of equal directories by their signatures. */
@NullMarked
package dev.cairn.dbfile.internal.duplicates;

import org.jspecify.annotations.NullMarked;
