package dev.cairn.index.files;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * Opens a database. The order is: lock the directory, replay the log, finish a move that a crash interrupted, and scan
 * for outside changes. The move comes before the scan, which would otherwise give a renamed item a new ID. A read-only
 * opening takes no lock, and leaves the rest to {@link ReadOnlyOpener}.
 */
final class DatabaseOpener {
    private final OpenDatabase database;
    private final OpeningScan scan;

    /** An open database, and the directories that its opening scan could not list. */
    record Result(OpenDatabase database, List<ScanReport.Unreadable> unreadable) {}

    private DatabaseOpener(OpenDatabase database, Set<FileDatabaseOption> options) {
        this.database = database;
        this.scan = new OpeningScan(database, options);
    }

    /** The caller closes the database. If opening fails, all that was acquired has been released. */
    static Result open(Disk disk, Path root, boolean readOnly, FileDatabaseOption... options) throws IOException {
        return open(new OpenDatabase(disk, root, new Fingerprinter()), readOnly, options);
    }

    static Result open(OpenDatabase database, boolean readOnly, FileDatabaseOption... options) throws IOException {
        Path root = database.locator.root();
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
        database.settleIn(root, database.lockStateOf(root));
        if (isNew) {
            // The deletion of an earlier database at this path may have been killed halfway.
            database.temporaries.eraseAbandonedBeside(root);
        }
        new OutsideWork(database).tidy();
        if (scan.isLogged()) {
            openOrRebuildLog();
        }
        ScanReport report = scan.run();
        if (scan.isLogged() && !scan.isLogWhole()) {
            database.log.commit();
            database.format().write(0);
        } else {
            // A database on a full disk can still be read, and have something deleted from it.
            database.log.commitIfPossible();
        }
        return report == null ? List.of() : report.unreadable();
    }

    private List<ScanReport.Unreadable> openForReading(Path given) throws IOException {
        database.locator.setRoot(realRoot(given));
        return ReadOnlyOpener.load(database, scan);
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

    private void openOrRebuildLog() throws IOException {
        try {
            openLog();
        } catch (StoreFormatException damage) {
            scan.requireMayRebuild(damage);
            database.log.close();
            // The records before the damage are in the tree already, and will be replayed again.
            database.tree.clear();
            database.format().salvage();
            openLog();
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
        boolean saved = format.isFirstScanSaved();
        scan.noteLog(saved, !saved && format.wasEverSalvaged());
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
}
