/** Numbers in byte arrays, and the mixing of their bits. */
@NullMarked
package dev.cairn.core.internal.bytes;

import org.jspecify.annotations.NullMarked;
