/** Seeded data sets, made once and cached outside the checkout. */
@NullMarked
package dev.cairn.jmh.data;

import org.jspecify.annotations.NullMarked;
