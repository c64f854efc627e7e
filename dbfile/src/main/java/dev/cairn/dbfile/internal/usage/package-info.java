/** Sums of space, by directory and by group. */
@NullMarked
package dev.cairn.dbfile.internal.usage;

import org.jspecify.annotations.NullMarked;
