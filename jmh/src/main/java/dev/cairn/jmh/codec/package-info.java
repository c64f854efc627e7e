/** The ID codec beside plain loops and other libraries. */
@NullMarked
package dev.cairn.jmh.codec;

import org.jspecify.annotations.NullMarked;
