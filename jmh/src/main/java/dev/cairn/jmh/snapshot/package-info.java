/** Reading snapshots, beside raw memory, LMDB and other libraries. */
@NullMarked
package dev.cairn.jmh.snapshot;

import org.jspecify.annotations.NullMarked;
