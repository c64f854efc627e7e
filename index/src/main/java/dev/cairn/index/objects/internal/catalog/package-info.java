/** The tables in memory that lead from each key to its current record, with the order of keys and the digests. */
@NullMarked
package dev.cairn.index.objects.internal.catalog;

import org.jspecify.annotations.NullMarked;
