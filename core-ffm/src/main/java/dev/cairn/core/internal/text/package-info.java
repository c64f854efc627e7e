/** Text as people save it. */
@NullMarked
package dev.cairn.core.internal.text;

import org.jspecify.annotations.NullMarked;
