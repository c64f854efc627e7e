package dev.cairn.index.files;

import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The scan with which an opening ends, as the options and the condition of the log call for it. */
final class OpeningScan {
    private final OpenDatabase database;
    private final Set<FileDatabaseOption> options;
    private boolean logIsWhole;
    private boolean hasLostRecords;

    OpeningScan(OpenDatabase database, Set<FileDatabaseOption> options) {
        this.database = database;
        this.options = options;
    }

    boolean isLogged() {
        return !options.contains(FileDatabaseOption.WITHOUT_ID_LOG);
    }

    boolean mayRebuild() {
        return options.contains(FileDatabaseOption.REBUILD_IF_DAMAGED);
    }

    void requireMayRebuild(StoreFormatException failure) throws StoreFormatException {
        if (!mayRebuild() || failure.problem() != StoreFormatException.Problem.DAMAGED) {
            throw failure;
        }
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
    }

    boolean isLogWhole() {
        return logIsWhole;
    }

    /** Returns null if no scan was made. */
    @Nullable
    ScanReport run() throws IOException {
        return run(!options.contains(FileDatabaseOption.WITHOUT_SCAN));
    }

    /** As {@link #run()} with {@link FileDatabaseOption#WITHOUT_SCAN}. */
    @Nullable
    ScanReport runIfLogIsPartial() throws IOException {
        return run(false);
    }

    private @Nullable ScanReport run(boolean wanted) throws IOException {
        InnerDatabases.unindex(database);
        if (logIsWhole && !wanted) {
            return null;
        }
        ChangeScan.Purpose purpose = hasLostRecords ? ChangeScan.Purpose.REBUILD : ChangeScan.Purpose.OPENING;
        return new ChangeScan(database, ScanPolicy.ADD_NEW, purpose)
                .scan(database.tree.root, true)
                .report();
    }
}
