/**
 * Reads directories with names as bytes: by system calls on Linux, through {@code java.nio} elsewhere. Linux's own kind
 * of file lock is here too, since it shares those calls.
 */
@NullMarked
package dev.cairn.core.internal.tree;

import org.jspecify.annotations.NullMarked;
