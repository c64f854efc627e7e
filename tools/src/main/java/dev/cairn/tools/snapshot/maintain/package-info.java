/** The commands that look after the snapshot file itself: {@code check}, {@code fix} and {@code index}. */
@NullMarked
package dev.cairn.tools.snapshot.maintain;

import org.jspecify.annotations.NullMarked;
