package dev.cairn.index.files.internal.rescan;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.fileops.InnerDatabases;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Scans an index's directory for changes from outside. The caller holds the write lock, and commits the log. */
public final class Rescanner {
    private final ItemIndex index;
    private final Consumer<Path> tidier;

    /** The tidier is given each reserved name that a scan passes, so that it can delete abandoned temporaries. */
    public Rescanner(ItemIndex index, Consumer<Path> tidier) {
        this.index = index;
        this.tidier = tidier;
    }

    /** Scans all that is below a directory, and lists no changes. */
    public ScanSummary scanAll(int top, ScanKind kind) throws IOException {
        return scan(top, true, kind, ChangeListener.IGNORE);
    }

    /** Scans a directory. If this throws, it has changed nothing. */
    public ScanSummary scan(int top, boolean recursive, ScanKind kind, ChangeListener listener) throws IOException {
        if (!kind.isOwnWork()) {
            index.fingerprinter().forgetMounts();
        }
        return new ChangeScan(index, tidier, top, recursive, kind).run(listener);
    }

    /** Takes out of the index each {@code .cairn} folder that has since become the state of an inner database. */
    public void unindexInnerStates() {
        ItemTree tree = index.tree();
        List<RawId> named = new ArrayList<>();
        tree.forEachNamed(ReservedNames.stateName(), item -> named.add(tree.id(item)));
        for (RawId id : named) {
            int item = tree.find(id);
            if (item != NONE && InnerDatabases.isStateDirectory(index.paths().absolute(item))) {
                index.log().apply(IdRecord.remove(id));
            }
        }
    }
}
