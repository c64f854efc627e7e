package dev.cairn.index.files;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.ScanReport.Change;
import dev.cairn.index.files.ScanReport.Unreadable;
import java.util.ArrayList;
import java.util.List;

/** Counts the changes that a scan finds, and lists them if it is asked to. Each is noted with its item's path then. */
final class ChangeTally {
    private final ItemTree tree;
    private final boolean lists;
    private final List<Change> added = new ArrayList<>();
    private final List<Change> removed = new ArrayList<>();
    private final List<Change> strangers = new ArrayList<>();
    private long changedCount;
    private long stayedCount;
    private boolean changedIds;

    ChangeTally(ItemTree tree, boolean lists) {
        this.tree = tree;
        this.lists = lists;
    }

    void removed(int item) {
        changedCount++;
        changedIds = true;
        list(removed, item);
    }

    void added(int item, boolean indexed) {
        changedCount++;
        changedIds |= indexed;
        list(added, item);
    }

    /** Counts an entry that is about to be deleted, which a report does not list. */
    void deleted() {
        changedCount++;
    }

    void stranger(int item) {
        list(strangers, item);
    }

    /** Counts an item that has another inode now, at the same path. */
    void stayed() {
        stayedCount++;
    }

    private void list(List<Change> changes, int item) {
        if (lists) {
            changes.add(new Change(tree.id(item), PathBytes.toPath(tree.path(item))));
        }
    }

    ChangeScan.Result toResult(ItemId from, boolean recursive, List<Unreadable> unreadable, long unchangedCount) {
        ScanReport report = new ScanReport(
                from,
                recursive,
                List.copyOf(added),
                List.copyOf(removed),
                unreadable,
                unchangedCount + stayedCount,
                changedCount);
        return new ChangeScan.Result(report, List.copyOf(strangers), changedIds);
    }
}
