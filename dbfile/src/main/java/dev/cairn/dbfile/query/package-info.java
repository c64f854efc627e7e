/** Answers questions about snapshots. Whatever must be sorted or remembered on the way is kept off the heap. */
@NullMarked
package dev.cairn.dbfile.query;

import org.jspecify.annotations.NullMarked;
