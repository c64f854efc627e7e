/** Compares a FileDatabase's index with the disk, and brings the index up to date. */
@NullMarked
package dev.cairn.index.files.internal.rescan;

import org.jspecify.annotations.NullMarked;
