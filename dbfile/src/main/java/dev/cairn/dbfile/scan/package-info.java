/** Takes snapshots of real directories. Start at {@link dev.cairn.dbfile.scan.TreeScanner}. */
@NullMarked
package dev.cairn.dbfile.scan;

import org.jspecify.annotations.NullMarked;
