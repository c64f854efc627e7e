/** Durable files. Every step that a crash can interrupt goes through {@link dev.cairn.core.internal.io.Disk}. */
@NullMarked
package dev.cairn.core.internal.io;

import org.jspecify.annotations.NullMarked;
