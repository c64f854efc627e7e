/** The failures that the stores have in common. */
@NullMarked
package dev.cairn.index;

import org.jspecify.annotations.NullMarked;
