package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.LogView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Fills the index of a read-only database, in memory. A writer may be at work meanwhile, and a scan that runs during its
 * changes sees a tree that never was. So a scan counts only if it agrees with the log, or the log has stood still.
 */
final class ReadOnlyOpener implements AutoCloseable {
    /** After so many scans that a writer has disturbed, its log is taken as it is. */
    private static final int MAX_SCANS = 3;

    private final OpenDatabase database;
    private final OpeningScan scan;
    private @Nullable LogView view;

    /** The item's path, if the log announces a move that had not been made when the log was read. */
    private @Nullable Path pendingSource;

    private ReadOnlyOpener(OpenDatabase database, OpeningScan scan) {
        this.database = database;
        this.scan = scan;
    }

    /** Returns the directories that could not be listed. */
    static List<ScanReport.Unreadable> load(OpenDatabase database, OpeningScan scan) throws IOException {
        for (int scans = 0; ; scans++) {
            try (ReadOnlyOpener attempt = new ReadOnlyOpener(database, scan)) {
                attempt.readLogIfAny();
                ScanReport report = scans == MAX_SCANS ? scan.runIfLogIsPartial() : scan.run();
                if (report == null) {
                    return List.of();
                }
                boolean agrees =
                        report.totalChangedCount() == 0 && report.unreadable().isEmpty();
                if (agrees || scans == MAX_SCANS || !attempt.hasWriterChangedIds()) {
                    return report.unreadable();
                }
            }
        }
    }

    private void readLogIfAny() throws IOException {
        database.tree.clear();
        try {
            if (scan.isLogged()
                    && (database.format().hasLog() || database.format().isRebuilding())) {
                readLog();
            }
        } catch (StoreFormatException damage) {
            scan.requireMayRebuild(damage);
            scan.noteLog(false, true);
        }
    }

    private void readLog() throws IOException {
        IdLogFormat format = database.format();
        if (format.isRebuilding()) {
            scan.requireMayRebuild(format.unfinishedRebuild());
        }
        boolean saved = format.isFirstScanSaved() && !format.isRebuilding();
        try {
            database.upgradedEpochNanos = format.readUpgradeTime();
        } catch (StoreFormatException damage) {
            scan.requireMayRebuild(damage);
            saved = false;
        }
        IdReplay replay = LogView.open(format.log(), this::replay);
        scan.noteLog(saved && !replay.skippedDamage(), replay.skippedDamage() || (!saved && format.wasEverSalvaged()));
        IdRecord move = replay.unconfirmedMove();
        Path source = move == null ? null : pathIfOnDisk(move.item());
        pendingSource = MoveRecovery.finish(database, move) ? null : source;
    }

    /** A move that failed long ago can be the last record too, and its item may have been deleted since. */
    private @Nullable Path pathIfOnDisk(ItemId id) {
        int item = database.tree.find(id);
        Path path = item == ItemCells.NONE ? null : database.locator.absolutePath(item);
        return path != null && Files.exists(path, NOFOLLOW_LINKS) ? path : null;
    }

    private IdReplay replay(LogView opened) throws IOException {
        // An earlier attempt may have been overtaken by a writer.
        database.tree.clear();
        try (IdReplay replay = new IdReplay(opened, database.tree, scan.mayRebuild())) {
            opened.replayAll(replay);
            view = opened;
            return replay;
        }
    }

    /** A writer announces each move before it makes it, so one that the scan has met is in the log by now. */
    private boolean hasWriterChangedIds() throws IOException {
        if (view == null) {
            return false;
        }
        // This comes first, because another item can take that path once the move is in the log.
        boolean hasMovedMeanwhile = pendingSource != null && Files.notExists(pendingSource, NOFOLLOW_LINKS);
        AtomicBoolean changed = new AtomicBoolean();
        try {
            boolean isCurrent = view.peek((_, payload) -> {
                IdRecord appended = IdRecord.decode(payload);
                if (appended != null && appended.kind() != IdRecord.SET_FINGERPRINT) {
                    changed.set(true);
                }
            });
            return !isCurrent || changed.get() || hasMovedMeanwhile;
        } catch (StoreFormatException damage) {
            scan.requireMayRebuild(damage);
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        if (view != null) {
            view.close();
        }
    }
}
