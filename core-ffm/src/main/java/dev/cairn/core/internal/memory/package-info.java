/** Memory for large tables. */
@NullMarked
package dev.cairn.core.internal.memory;

import org.jspecify.annotations.NullMarked;
