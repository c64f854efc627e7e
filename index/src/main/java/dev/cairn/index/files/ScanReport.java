package dev.cairn.index.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * What a scan for outside changes found. Something that became a directory, or stopped being one, is removed and added.
 *
 * @param from where it began
 * @param recursive whether it went below that directory's own children
 * @param added what the index lacked, in walk order
 * @param removed what the disk lacked
 * @param unreadable directories that could not be listed; what the index has below them was left alone
 * @param unchangedCount of items found as indexed
 * @param totalChangedCount of the added, the removed, and what was deleted as new
 */
public record ScanReport(
        ItemId from,
        boolean recursive,
        List<Change> added,
        List<Change> removed,
        List<Unreadable> unreadable,
        long unchangedCount,
        long totalChangedCount) {

    /**
     * An item that came or went.
     *
     * @param id its ID
     * @param path relative to the root
     */
    public record Change(ItemId id, Path path) {}

    /**
     * A directory that could not be listed.
     *
     * @param path relative to the root
     * @param cause why
     */
    public record Unreadable(Path path, IOException cause) {}
}
