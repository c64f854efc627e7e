/** Ways to hand work around that the JDK lacks. */
@NullMarked
package dev.cairn.core.internal.function;

import org.jspecify.annotations.NullMarked;
