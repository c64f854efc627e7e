/**
 * The commands that read a tree to record or verify it: {@code scan}, {@code update}, {@code resume}, {@code verify}.
 */
@NullMarked
package dev.cairn.tools.snapshot.scan;

import org.jspecify.annotations.NullMarked;
