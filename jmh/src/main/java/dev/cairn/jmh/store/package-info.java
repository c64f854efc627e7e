/** IndexDb beside SQLite, RocksDB and LMDB. */
@NullMarked
package dev.cairn.jmh.store;

import org.jspecify.annotations.NullMarked;
