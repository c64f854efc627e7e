/** Benchmarks of the encodings that FileDatabase stores values in. */
@NullMarked
package dev.cairn.jmh.values;

import org.jspecify.annotations.NullMarked;
