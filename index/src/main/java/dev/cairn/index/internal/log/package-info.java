/** An append-only log of checksummed records. */
@NullMarked
package dev.cairn.index.internal.log;

import org.jspecify.annotations.NullMarked;
