/** The commands that write, read and compare snapshots, such as {@code cairn scan} and {@code cairn diff}. */
@NullMarked
package dev.cairn.tools.snapshot;

import org.jspecify.annotations.NullMarked;
