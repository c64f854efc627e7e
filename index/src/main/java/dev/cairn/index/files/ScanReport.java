package dev.cairn.index.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * What a scan for outside changes found. Something that became a directory, or stopped being one, is removed and added.
 * So is an item that has moved, with the same ID in both lists.
 *
 * @param from the directory that was scanned
 * @param recursive whether the scan went below that directory's own children
 * @param added what was on the disk and not in the index, in walk order, without what {@link ScanPolicy#REMOVE_NEW}
 *     deleted
 * @param removed what was in the index and no longer on the disk
 * @param unreadable directories that could not be listed; what the index has below them was left alone
 * @param unchangedCount how many items were found where the index had them
 * @param totalChangedCount how many entries were added, removed, or deleted by {@link ScanPolicy#REMOVE_NEW}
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
     * An item that appeared on the disk or vanished from it.
     *
     * @param id the ID that it has or had; for a new entry under {@link ScanPolicy#DETECT_ONLY}, the ID that it would
     *     get
     * @param path its path relative to the root
     */
    public record Change(ItemId id, Path path) {}

    /**
     * A directory that could not be listed.
     *
     * @param path its path relative to the root
     * @param cause the failure to list it
     */
    public record Unreadable(Path path, IOException cause) {}
}
