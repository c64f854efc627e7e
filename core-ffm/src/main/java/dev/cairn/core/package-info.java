/** Turns 64-bit IDs into text and into evenly spread paths, and back. Start at {@link dev.cairn.core.IdPath}. */
@NullMarked
package dev.cairn.core;

import org.jspecify.annotations.NullMarked;
