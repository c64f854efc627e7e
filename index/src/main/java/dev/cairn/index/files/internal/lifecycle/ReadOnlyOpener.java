package dev.cairn.index.files.internal.lifecycle;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.internal.idlog.IdLogFormat;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.IdReplay;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.internal.log.LogView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Fills the index of a read-only database, in memory. A writer may be at work meanwhile, and a scan that runs during
 * its changes can see half of one. So a scan counts only if it agrees with the log, or if the writer has changed no ID
 * since the log was read.
 */
final class ReadOnlyOpener implements AutoCloseable {
    /** After a writer has disturbed this many scans, its log is taken as it is. */
    private static final int MAX_SCANS = 3;

    private final ItemIndex index;
    private final IdLogFormat format;
    private final OpeningScan scan;
    private @Nullable LogView view;

    /** The item's path, if the log announces a move that had not been made when the log was read. */
    private @Nullable Path pendingSource;

    private ReadOnlyOpener(ItemIndex index, IdLogFormat format, OpeningScan scan) {
        this.index = index;
        this.format = format;
        this.scan = scan;
    }

    static void load(ItemIndex index, IdLogFormat format, OpeningScan scan) throws IOException {
        for (int scans = 0; ; scans++) {
            try (ReadOnlyOpener attempt = new ReadOnlyOpener(index, format, scan)) {
                attempt.readLogIfAny();
                boolean agrees = scan.run(scans < MAX_SCANS && scan.options().scans());
                if (agrees || scans == MAX_SCANS || !attempt.hasWriterChangedIds()) {
                    return;
                }
            }
        }
    }

    private void readLogIfAny() throws IOException {
        index.tree().clear();
        try {
            if (scan.options().logged() && (format.hasLog() || format.isRebuilding())) {
                readLog();
            }
        } catch (StoreFormatException damage) {
            scan.tolerate(damage);
            scan.noteLog(false, true);
        }
    }

    private void readLog() throws IOException {
        if (format.isRebuilding()) {
            scan.tolerate(format.unfinishedRebuild());
        }
        boolean saved = format.isFirstScanSaved() && !format.isRebuilding();
        try {
            index.log().readUpgradeTime(format);
        } catch (StoreFormatException damage) {
            scan.tolerate(damage);
            saved = false;
        }
        IdReplay replay = LogView.open(format.log(), this::replay);
        scan.noteLog(saved && !replay.skippedDamage(), replay.skippedDamage() || (!saved && format.wasEverSalvaged()));
        IdRecord move = replay.unconfirmedMove();
        Path source = move == null ? null : pathIfOnDisk(move.item());
        pendingSource = MoveRecovery.finish(index, null, move) ? null : source;
    }

    /** An item's path, or null if nothing is there, as when it was deleted after its announced move had failed. */
    private @Nullable Path pathIfOnDisk(RawId id) {
        int item = index.tree().find(id);
        Path path = item == NONE ? null : index.paths().absolute(item);
        return path != null && Files.exists(path, NOFOLLOW_LINKS) ? path : null;
    }

    private IdReplay replay(LogView opened) throws IOException {
        // The log is replayed again if a writer replaced its files during an earlier replay.
        index.tree().clear();
        try (IdReplay replay = new IdReplay(opened, index.tree(), scan.options().mayRebuild())) {
            opened.replayAll(replay);
            view = opened;
            return replay;
        }
    }

    /**
     * Whether a writer has changed an ID since the log was read. A writer announces each move before it makes it, so a
     * move that the scan has met is in the log by now.
     */
    private boolean hasWriterChangedIds() throws IOException {
        if (view == null) {
            return false;
        }
        // The disk is asked before the log, because another item can take that path once the move is in the log.
        boolean hasMovedMeanwhile = pendingSource != null && Files.notExists(pendingSource, NOFOLLOW_LINKS);
        AtomicBoolean changed = new AtomicBoolean();
        try {
            boolean isCurrent = view.peek((_, payload) -> {
                IdRecord appended = IdRecord.decode(payload);
                if (appended != null && !appended.onlySetsFingerprint()) {
                    changed.set(true);
                }
            });
            return !isCurrent || changed.get() || hasMovedMeanwhile;
        } catch (StoreFormatException damage) {
            scan.tolerate(damage);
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
