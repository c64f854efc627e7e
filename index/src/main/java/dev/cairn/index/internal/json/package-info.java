/** Reads JSON through Jackson without its silent conversions, and writes only what reads back. */
@NullMarked
package dev.cairn.index.internal.json;

import org.jspecify.annotations.NullMarked;
