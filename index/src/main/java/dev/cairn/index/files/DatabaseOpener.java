package dev.cairn.index.files;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.internal.log.LogView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * Opens a database. The order is: lock the directory, replay the log, finish a move that a crash interrupted, and scan
 * for outside changes. The move comes before the scan, which would otherwise give a renamed item a new ID. A read-only
 * opening takes no lock, and does the rest in memory.
 */
final class DatabaseOpener {
    private final OpenDatabase database;
    private final Set<FileDatabaseOption> options;

    /** Whether the log that was read has every item that there was when it was last written. */
    private boolean indexIsWhole;

    /** Whether damage is the reason that it has not. */
    private boolean hasLostRecords;

    /** An open database, and the directories that its opening scan could not list. */
    record Result(OpenDatabase database, List<ScanReport.Unreadable> unreadable) {}

    private DatabaseOpener(OpenDatabase database, Set<FileDatabaseOption> options) {
        this.database = database;
        this.options = options;
    }

    /** The caller closes the database. If opening fails, all that was acquired has been released. */
    static Result open(Disk disk, Path root, boolean readOnly, FileDatabaseOption... options) throws IOException {
        OpenDatabase database = new OpenDatabase(disk, root);
        try {
            DatabaseOpener opener = new DatabaseOpener(database, Set.copyOf(List.of(options)));
            return new Result(database, readOnly ? opener.openForReading(root) : opener.openForWriting(root));
        } catch (IOException | RuntimeException | Error failure) {
            try {
                database.close();
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
    }

    private List<ScanReport.Unreadable> openForWriting(Path given) throws IOException {
        boolean isNew = Files.notExists(given);
        database.disk.createDirectories(given);
        Path root = realRoot(given);
        database.settleIn(root, StateDirectory.acquire(database.disk, root));
        if (isNew) {
            // The deletion of an earlier database at this path may have been killed halfway.
            database.temporaries.eraseAbandonedBeside(root);
        }
        new OutsideWork(database).tidy();
        if (isLogged()) {
            openOrRebuildLog();
        }
        List<ScanReport.Unreadable> unreadable = scan();
        if (isLogged() && !indexIsWhole) {
            database.log.commit();
            database.format().write(0);
        } else {
            // A database on a full disk can still be read, and have something deleted from it.
            database.log.commitIfPossible();
        }
        return unreadable;
    }

    private List<ScanReport.Unreadable> openForReading(Path given) throws IOException {
        database.locator.setRoot(realRoot(given));
        try {
            if (isLogged() && (database.format().hasLog() || database.format().isRebuilding())) {
                readLog();
            }
        } catch (StoreFormatException damage) {
            requireMayRebuild(damage);
            indexIsWhole = false;
            hasLostRecords = true;
        }
        return scan();
    }

    private static Path realRoot(Path given) throws IOException {
        Path root = given.toRealPath();
        if (root.getParent() == null) {
            throw new FileDatabaseException(Problem.INVALID_NAME, "the root of the file system cannot be a database");
        }
        if (!Files.isDirectory(root)) {
            throw new NotDirectoryException(given.toString());
        }
        return root;
    }

    private boolean isLogged() {
        return !options.contains(FileDatabaseOption.WITHOUT_ID_LOG);
    }

    /** Returns the directories that could not be listed. */
    private List<ScanReport.Unreadable> scan() throws IOException {
        InnerDatabases.unindex(database);
        if (indexIsWhole && options.contains(FileDatabaseOption.WITHOUT_SCAN)) {
            return List.of();
        }
        ChangeScan.Purpose purpose = hasLostRecords ? ChangeScan.Purpose.REBUILD : ChangeScan.Purpose.OPENING;
        return new ChangeScan(database, ScanPolicy.ADD_NEW, purpose)
                .scan(database.tree.root, true)
                .report()
                .unreadable();
    }

    private void openOrRebuildLog() throws IOException {
        try {
            openLog();
        } catch (StoreFormatException damage) {
            requireMayRebuild(damage);
            database.log.close();
            // The records before the damage are in the tree already, and will be replayed again.
            database.tree.clear();
            database.format().salvage();
            openLog();
        }
    }

    private void requireMayRebuild(StoreFormatException failure) throws StoreFormatException {
        if (!options.contains(FileDatabaseOption.REBUILD_IF_DAMAGED)
                || failure.problem() != StoreFormatException.Problem.DAMAGED) {
            throw failure;
        }
    }

    private void openLog() throws IOException {
        IdLogFormat format = database.format();
        if (format.isRebuilding()) {
            format.salvage();
        }
        if (!format.hasLog()) {
            format.createLog();
        }
        indexIsWhole = format.isFirstScanSaved();
        hasLostRecords = !indexIsWhole && format.wasEverSalvaged();
        database.upgradedEpochNanos = format.readUpgradeTime();
        IdReplay replay = database.log.open(format.log());
        if (format.needsUpgrade()) {
            try {
                format.write(database.upgradedEpochNanos);
            } catch (IOException full) {
                database.log.stopWriting(full);
            }
        }
        MoveRecovery.finish(database, replay.unconfirmedMove());
    }

    private void readLog() throws IOException {
        IdLogFormat format = database.format();
        if (format.isRebuilding()) {
            requireMayRebuild(format.unfinishedRebuild());
        }
        boolean saved = format.isFirstScanSaved() && !format.isRebuilding();
        try {
            database.upgradedEpochNanos = format.readUpgradeTime();
        } catch (StoreFormatException damage) {
            requireMayRebuild(damage);
            saved = false;
        }
        IdReplay replay = LogView.open(format.log(), this::replayAndClose);
        indexIsWhole = saved && !replay.skippedDamage();
        hasLostRecords = replay.skippedDamage() || (!saved && format.wasEverSalvaged());
        MoveRecovery.finish(database, replay.unconfirmedMove());
    }

    private IdReplay replayAndClose(LogView view) throws IOException {
        // An earlier attempt may have been overtaken by a writer.
        database.tree.clear();
        IdReplay replay = new IdReplay(view, database.tree, options.contains(FileDatabaseOption.REBUILD_IF_DAMAGED));
        view.replayAll(replay);
        view.close();
        return replay;
    }
}
