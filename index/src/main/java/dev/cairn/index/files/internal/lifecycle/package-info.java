/** Opens, moves, deletes and closes a FileDatabase as a whole. */
@NullMarked
package dev.cairn.index.files.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
