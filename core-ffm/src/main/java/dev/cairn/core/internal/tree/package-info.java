/** Reads directories with names as bytes: by system calls on Linux, through {@code java.nio} elsewhere. */
@NullMarked
package dev.cairn.core.internal.tree;

import org.jspecify.annotations.NullMarked;
