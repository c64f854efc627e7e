/**
 * The search part of {@code NAME.idx}. It divides the entries into blocks, and tells a search which blocks can hold a
 * match and whether their bytes are sound. It never decides that an entry matches.
 */
@NullMarked
package dev.cairn.dbfile.internal.search;

import org.jspecify.annotations.NullMarked;
