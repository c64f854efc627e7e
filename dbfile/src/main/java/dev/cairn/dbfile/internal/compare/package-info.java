/** Pairs the entries of two snapshots by path, and compares each pair. */
@NullMarked
package dev.cairn.dbfile.internal.compare;

import org.jspecify.annotations.NullMarked;
