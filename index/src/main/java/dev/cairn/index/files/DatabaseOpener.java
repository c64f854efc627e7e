package dev.cairn.index.files;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * Opens a database. The order is: lock the directory, replay the log, finish a move that a crash interrupted, and scan
 * for outside changes. The move comes before the scan, which would otherwise give the moved item a new ID.
 */
final class DatabaseOpener {
    private final OpenDatabase database;
    private final Set<FileDatabaseOption> options;

    /** An open database, and the directories that its opening scan could not list. */
    record Result(OpenDatabase database, List<ScanReport.Unreadable> unreadable) {}

    private DatabaseOpener(OpenDatabase database, Set<FileDatabaseOption> options) {
        this.database = database;
        this.options = options;
    }

    /** The caller closes the database. If opening fails, all that was acquired has been released. */
    static Result open(Disk disk, Path root, Set<FileDatabaseOption> options) throws IOException {
        OpenDatabase database = new OpenDatabase(disk, root);
        try {
            DatabaseOpener opener = new DatabaseOpener(database, options);
            opener.createAndLockRoot();
            return new Result(database, opener.loadIndex());
        } catch (IOException | RuntimeException | Error failure) {
            try {
                database.close();
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
    }

    private void createAndLockRoot() throws IOException {
        ItemLocator locator = database.locator;
        database.disk.createDirectories(locator.root());
        locator.setRoot(locator.root().toRealPath());
        if (locator.root().getParent() == null) {
            throw new FileDatabaseException(Problem.INVALID_NAME, "the root of the file system cannot be a database");
        }
        database.disk.createDirectories(locator.stateDirectory());
        database.lockDirectory();
    }

    /** Fills the index from the log and the disk, and returns the directories that could not be listed. */
    private List<ScanReport.Unreadable> loadIndex() throws IOException {
        Path stateDirectory = database.locator.stateDirectory();
        boolean logged = !options.contains(FileDatabaseOption.WITHOUT_ID_LOG);
        if (logged) {
            replayLog(stateDirectory);
            MoveRecovery.finishInterruptedMove(database);
        }
        boolean saved = logged && IdLog.isFirstScanSaved(stateDirectory);
        List<ScanReport.Unreadable> unreadable = List.of();
        if (!saved || !options.contains(FileDatabaseOption.WITHOUT_SCAN)) {
            unreadable = new ChangeScan(database, ScanPolicy.ADD_NEW, false)
                    .scan(database.tree.root, true)
                    .unreadable();
        }
        database.log.finishOpening();
        if (logged && !saved) {
            database.log.requireWritable();
            IdLog.markFirstScanSaved(database.disk, stateDirectory);
        }
        return unreadable;
    }

    private void replayLog(Path stateDirectory) throws IOException {
        try {
            database.log.open(database.disk, stateDirectory);
        } catch (StoreFormatException damage) {
            if (!options.contains(FileDatabaseOption.REBUILD_IF_DAMAGED)
                    || damage.problem() != StoreFormatException.Problem.DAMAGED) {
                throw damage;
            }
            database.log.close();
            // The records before the damage are in the tree already, and will be replayed again.
            database.tree.clear();
            IdLog.salvage(database.disk, stateDirectory);
            database.log.open(database.disk, stateDirectory);
        }
    }
}
