package dev.cairn.index.files.internal.lifecycle;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.internal.rescan.Rescanner;
import dev.cairn.index.files.internal.rescan.ScanKind;
import dev.cairn.index.files.internal.rescan.ScanSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** The scan with which an opening ends, as the options and the condition of the log call for it, and what it found. */
public final class OpeningScan {
    private final Rescanner rescanner;
    private final int root;
    private final OpeningOptions options;
    private boolean logIsWhole;
    private boolean hasLostRecords;
    private boolean foundDamage;
    private SequencedMap<Path, IOException> unreadable = new LinkedHashMap<>();

    OpeningScan(Rescanner rescanner, int root, OpeningOptions options) {
        this.rescanner = rescanner;
        this.root = root;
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

    /**
     * Notes the condition of the log that was read.
     *
     * @param whole whether it has every item that there was when it was last written
     * @param damaged whether damage is the reason that it has not
     */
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
        rescanner.unindexInnerStates();
        if (logIsWhole && !wanted) {
            unreadable.clear();
            return true;
        }
        ScanSummary found = rescanner.scanAll(root, hasLostRecords ? ScanKind.REBUILD : ScanKind.ADD_NEW);
        unreadable = found.unreadable();
        return found.changedCount() == 0 && unreadable.isEmpty();
    }
}
