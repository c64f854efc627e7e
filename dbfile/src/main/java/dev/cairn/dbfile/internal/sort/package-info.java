/** Lists and sorting off the heap. */
@NullMarked
package dev.cairn.dbfile.internal.sort;

import org.jspecify.annotations.NullMarked;
