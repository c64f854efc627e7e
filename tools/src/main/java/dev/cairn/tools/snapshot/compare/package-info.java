/** The commands that compare two snapshots or directories: {@code diff} and {@code tosync}. */
@NullMarked
package dev.cairn.tools.snapshot.compare;

import org.jspecify.annotations.NullMarked;
