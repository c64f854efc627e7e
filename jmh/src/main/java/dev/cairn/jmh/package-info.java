/** The benchmark runner, and a suite for each part of Cairn. */
@NullMarked
package dev.cairn.jmh;

import org.jspecify.annotations.NullMarked;
