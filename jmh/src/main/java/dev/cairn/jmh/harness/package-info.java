/** Takes measurements side by side, and reports them as ratios. */
@NullMarked
package dev.cairn.jmh.harness;

import org.jspecify.annotations.NullMarked;
