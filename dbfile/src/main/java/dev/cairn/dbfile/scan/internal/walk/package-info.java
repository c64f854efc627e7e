/** Walks a tree on several threads, and encodes its entries in walk order. */
@NullMarked
package dev.cairn.dbfile.scan.internal.walk;

import org.jspecify.annotations.NullMarked;
