package dev.cairn.index.files.internal.lifecycle;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.internal.fileops.InnerDatabases;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.rescan.ScanKind;
import dev.cairn.index.files.internal.rescan.ScanSummary;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/** The scan with which an opening ends, as the options and the condition of the log call for it, and what it found. */
public final class OpeningScan {
    private final OpenDatabase database;
    private final OpeningOptions options;
    private boolean logIsWhole;
    private boolean hasLostRecords;
    private boolean foundDamage;
    private SequencedMap<Path, IOException> unreadable = new LinkedHashMap<>();

    OpeningScan(OpenDatabase database, OpeningOptions options) {
        this.database = database;
        this.options = options;
    }

    /** The directories that the scan could not list, relative to the root. */
    public SequencedMap<Path, IOException> unreadable() {
        return unreadable;
    }

    /** Whether the opening met a damaged log, or one whose rebuild had not ended. */
    public boolean foundDamage() {
        return foundDamage;
    }

    OpeningOptions options() {
        return options;
    }

    /** Throws a failure again, unless it is damage and the options allow a rebuild. */
    void tolerate(StoreFormatException failure) throws StoreFormatException {
        if (!options.mayRebuild() || failure.problem() != StoreFormatException.Problem.DAMAGED) {
            throw failure;
        }
        foundDamage = true;
    }

    /** Notes whether the log that was read has every item, and if not, whether damage is the reason. */
    void noteLog(boolean whole, boolean damaged) {
        logIsWhole = whole;
        hasLostRecords = damaged;
        foundDamage |= damaged;
    }

    boolean isLogWhole() {
        return logIsWhole;
    }

    /**
     * Scans the root if that is wanted, or if the log lacks items.
     *
     * @return false if a scan was made, and it found a change or a directory that it could not list
     */
    boolean run(boolean wanted) throws IOException {
        unindexInnerStates();
        if (logIsWhole && !wanted) {
            unreadable.clear();
            return true;
        }
        ScanKind kind = hasLostRecords ? ScanKind.REBUILD : ScanKind.ADD_NEW;
        ScanSummary found = database.scanAll(database.index().tree().root, kind);
        unreadable = found.unreadable();
        return found.changedCount() == 0 && unreadable.isEmpty();
    }

    /** Takes out of the index each {@code .cairn} folder that has since become the state of an inner database. */
    private void unindexInnerStates() {
        ItemIndex index = database.index();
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
