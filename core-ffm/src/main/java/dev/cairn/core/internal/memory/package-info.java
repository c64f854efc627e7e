/** Memory for large tables, and advice on mapped files. */
@NullMarked
package dev.cairn.core.internal.memory;

import org.jspecify.annotations.NullMarked;
