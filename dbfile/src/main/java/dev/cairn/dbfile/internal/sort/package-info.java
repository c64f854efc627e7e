/** Lists and sorting off the heap, and loops that run on all cores. */
@NullMarked
package dev.cairn.dbfile.internal.sort;

import org.jspecify.annotations.NullMarked;
