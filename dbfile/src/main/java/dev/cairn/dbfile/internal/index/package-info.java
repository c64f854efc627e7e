/** Structures derived from a snapshot to find things in it: by ID, by position in the tree, and by digest. */
@NullMarked
package dev.cairn.dbfile.internal.index;

import org.jspecify.annotations.NullMarked;
