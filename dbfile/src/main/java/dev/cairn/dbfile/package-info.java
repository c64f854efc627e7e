/**
 * Reads and writes snapshot files. Start at {@link dev.cairn.dbfile.Snapshot}.
 *
 * <p>A fault of the disk or of a file's content is an {@link java.io.IOException}; a caller's mistake is unchecked.
 */
@NullMarked
package dev.cairn.dbfile;

import org.jspecify.annotations.NullMarked;
