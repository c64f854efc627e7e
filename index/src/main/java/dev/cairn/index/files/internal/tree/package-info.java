/** The items of a FileDatabase in memory, off the heap, with their paths and fingerprints. */
@NullMarked
package dev.cairn.index.files.internal.tree;

import org.jspecify.annotations.NullMarked;
