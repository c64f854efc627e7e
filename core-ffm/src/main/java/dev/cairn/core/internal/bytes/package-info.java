/** Numbers in byte arrays. */
@NullMarked
package dev.cairn.core.internal.bytes;

import org.jspecify.annotations.NullMarked;
