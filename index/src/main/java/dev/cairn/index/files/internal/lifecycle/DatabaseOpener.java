package dev.cairn.index.files.internal.lifecycle;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.internal.fileops.DiskStep;
import dev.cairn.index.files.internal.fileops.ObstacleException;
import dev.cairn.index.files.internal.fileops.ObstacleException.Obstacle;
import dev.cairn.index.files.internal.idlog.IdLogFormat;
import dev.cairn.index.files.internal.idlog.IdReplay;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/**
 * Opens a database. The order is: lock the directory, replay the log, finish a move that a crash interrupted, and scan
 * for outside changes. The move comes before the scan, which would otherwise give a renamed item a new ID. A read-only
 * opening takes no lock, and leaves the rest to {@link ReadOnlyOpener}.
 */
public final class DatabaseOpener {
    private final OpenDatabase database;
    private final ItemIndex index;
    private final OpeningScan scan;

    private DatabaseOpener(OpenDatabase database, OpeningOptions options) {
        this.database = database;
        this.index = database.index();
        this.scan = new OpeningScan(database, options);
    }

    /** Fills the index, and returns what was found on the way. If this fails, it has closed the database. */
    public static OpeningScan open(OpenDatabase database, OpeningOptions options) throws IOException {
        DatabaseOpener opener = new DatabaseOpener(database, options);
        DiskStep.cleanUpOnFailure(opener::run, database::close);
        return opener.scan;
    }

    private void run() throws IOException {
        Path given = index.paths().root();
        if (scan.options().readOnly()) {
            index.paths().setRoot(realRoot(given));
            ReadOnlyOpener.load(index, database.format(), scan);
        } else {
            lock(given);
            database.outsideWork().tidy();
            load();
        }
    }

    private void lock(Path given) throws IOException {
        boolean isNew = Files.notExists(given);
        database.files().disk().createDirectories(given);
        Path root = realRoot(given);
        database.settleIn(root, database.lockStateOf(root));
        if (isNew) {
            // The deletion of an earlier database at this path may have been killed halfway.
            database.files().temporaries().eraseAbandonedBeside(root);
        }
    }

    private void load() throws IOException {
        if (scan.options().logged()) {
            openOrRebuildLog();
        }
        scan.run(scan.options().scans());
        if (scan.options().logged() && !scan.isLogWhole()) {
            index.log().commit();
            database.format().write(0);
        } else {
            // A database on a full disk can still be read, and have something deleted from it.
            index.log().commitIfPossible();
        }
    }

    private static Path realRoot(Path given) throws IOException {
        Path root = given.toRealPath();
        if (root.getParent() == null) {
            throw new ObstacleException(Obstacle.FILE_SYSTEM_ROOT, "the root of the file system cannot be a database");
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
            scan.tolerate(damage);
            index.log().close();
            // The records before the damage are in the tree already, and will be replayed again.
            index.tree().clear();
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
        index.log().readUpgradeTime(format);
        IdReplay replay = index.log().open(format.log());
        if (format.needsUpgrade()) {
            try {
                format.write(index.log().upgradedEpochNanos());
            } catch (IOException full) {
                index.log().stopWriting(full);
            }
        }
        MoveRecovery.finish(index, database.files(), replay.unconfirmedMove());
    }
}
