package dev.cairn.index.files;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.ScanReport.Change;
import dev.cairn.index.files.internal.rescan.ChangeListener;
import dev.cairn.index.files.internal.rescan.ScanSummary;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SequencedMap;

/** Lists what a scan finds, each item with the ID and the path that it has at that moment. */
final class ChangeLists implements ChangeListener {
    private final ItemTree tree;
    private final List<Change> added = new ArrayList<>();
    private final List<Change> removed = new ArrayList<>();
    private final List<Change> strangers = new ArrayList<>();

    ChangeLists(ItemTree tree) {
        this.tree = tree;
    }

    @Override
    public void removed(int item) {
        removed.add(changeOf(item));
    }

    @Override
    public void added(int item) {
        added.add(changeOf(item));
    }

    @Override
    public void stranger(int item) {
        strangers.add(changeOf(item));
    }

    private Change changeOf(int item) {
        return new Change(ItemId.of(tree, item), PathBytes.toPath(tree.path(item)));
    }

    List<Change> strangers() {
        return List.copyOf(strangers);
    }

    ScanReport toReport(ItemId from, boolean recursive, ScanSummary summary) {
        return new ScanReport(
                from,
                recursive,
                List.copyOf(added),
                List.copyOf(removed),
                unreadable(summary.unreadable()),
                summary.unchangedCount(),
                summary.changedCount());
    }

    static List<ScanReport.Unreadable> unreadable(SequencedMap<Path, IOException> causes) {
        return causes.entrySet().stream()
                .map(cause -> new ScanReport.Unreadable(cause.getKey(), cause.getValue()))
                .toList();
    }
}
