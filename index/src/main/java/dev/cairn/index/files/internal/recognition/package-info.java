/** Decides which of the entries that a scan found in new places are items that the index has lost. */
@NullMarked
package dev.cairn.index.files.internal.recognition;

import org.jspecify.annotations.NullMarked;
