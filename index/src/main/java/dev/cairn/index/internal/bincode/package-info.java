/** Reads and writes Java values in the default encoding of Rust's bincode 1.3. */
@NullMarked
package dev.cairn.index.internal.bincode;

import org.jspecify.annotations.NullMarked;
