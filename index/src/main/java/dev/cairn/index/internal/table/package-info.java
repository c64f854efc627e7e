/** Tables in Agrona buffers, off the heap. */
@NullMarked
package dev.cairn.index.internal.table;

import org.jspecify.annotations.NullMarked;
