/** The commands of {@code cairn files}, which work on a FileDatabase. */
@NullMarked
package dev.cairn.tools.files;

import org.jspecify.annotations.NullMarked;
