/** The commands that read a tree: {@code scan}, {@code update}, {@code resume} and {@code verify}. */
@NullMarked
package dev.cairn.tools.snapshot.scan;

import org.jspecify.annotations.NullMarked;
