package dev.cairn.index.objects.internal.upkeep;

import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.checkpoint.Checkpoint;
import dev.cairn.index.objects.internal.checkpoint.CheckpointFormat;
import dev.cairn.index.objects.internal.checkpoint.CheckpointWriter;
import dev.cairn.index.objects.internal.checkpoint.CheckpointWriter.Coverage;
import dev.cairn.index.objects.internal.commit.Committer;
import dev.cairn.index.objects.internal.commit.LogSpace;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a checkpoint is worth writing. Its cost grows with the store, so a larger store lets the log's tail grow
 * longer first. It is only a cache, so a failure is thrown only to a caller that asked for one.
 */
public final class Checkpointer {
    /** At a clean close no commit competes for the disk, so a tail this many times shorter is worth a checkpoint. */
    private static final int STRICTER_AT_CLOSE = 16;

    private final LogFiles files;
    private final RecordLog log;
    private final Catalog catalog;
    private final LogSpace space;
    private final long minTailBytes;
    private final boolean automatic;

    /** Whether the last writer ended without the checkpoint that was due, as when it was killed. */
    private final boolean inheritedLongTail;

    private final ReentrantLock lock = new ReentrantLock();
    private final BackgroundTask background;

    /** How much must have been appended before it is worth asking again whether one is due. */
    private volatile long nextLookBytes;

    // Changed under the lock.
    private @Nullable Coverage current;

    /** The checkpoint that the store was opened from, for as long as that is the current one. */
    private @Nullable Checkpoint opened;

    private long oldestSegment;

    public Checkpointer(StoreSettings settings, Committer committer, Gate gate, @Nullable Checkpoint opened) {
        this.files = settings.logFiles(committer.files().disk);
        this.log = committer.log();
        this.catalog = committer.catalog();
        this.space = committer.space();
        this.background = new BackgroundTask("cairn-checkpoint", gate, () -> gate.run(() -> writeIfTailExceeds(1)));
        this.minTailBytes = settings.tuning().checkpointTailBytes();
        this.automatic = settings.tuning().worksInBackground();
        this.opened = opened;
        this.current = opened == null ? null : opened.coverage();
        this.oldestSegment = log.firstSegment();
        this.inheritedLongTail = tailBytes() >= allowedTailBytes() / STRICTER_AT_CLOSE;
    }

    /** Removes a checkpoint that the opening could not use. */
    public void start() {
        if (current == null) {
            discard();
        }
    }

    /** Starts a checkpoint if one is due. It is called after each change, and mostly costs one comparison. */
    public void afterChange() {
        if (log.appendedBytes() >= nextLookBytes) {
            startIfDue();
        }
    }

    public void startIfDue() {
        if (!automatic || !lock.tryLock()) {
            return;
        }
        try {
            long untilDueBytes = allowedTailBytes() - tailBytes();
            nextLookBytes = log.appendedBytes() + (untilDueBytes > 0 ? untilDueBytes : allowedTailBytes());
            if (untilDueBytes <= 0) {
                background.start();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Writes a checkpoint if one is due as the store closes. */
    public void finish() {
        writeIfTailExceeds(STRICTER_AT_CLOSE);
    }

    private void writeIfTailExceeds(int fractionOfAllowed) {
        lock.lock();
        try {
            // A single command after a crash should not have to load and write all the tables.
            boolean isOurTurn = !inheritedLongTail || catalog.isWhollyLoaded();
            if (isOurTurn && tailBytes() >= allowedTailBytes() / fractionOfAllowed) {
                tryToWrite();
            }
        } finally {
            lock.unlock();
        }
    }

    /** How much of the log an opening would read now. */
    private long tailBytes() {
        Coverage usable = opened != null && opened.hasProvedDamaged() ? null : current;
        return usable == null ? log.sizeBytes() : log.bytesFrom(usable.position());
    }

    private long allowedTailBytes() {
        return Math.max(minTailBytes, current == null ? 0 : current.sizeBytes() / 2);
    }

    /** How many segments a compaction should empty before it drops them, since each drop takes a new checkpoint. */
    long segmentsPerDrop() {
        lock.lock();
        try {
            return current == null ? 1 : Math.ceilDiv(allowedTailBytes(), log.segmentBytes());
        } finally {
            lock.unlock();
        }
    }

    /** Replaces the checkpoint, which points into the segments that are about to go, or else removes it. */
    void beforeDropping(long firstKeptSegment) {
        lock.lock();
        try {
            oldestSegment = firstKeptSegment;
            if (current != null && !tryToWrite()) {
                discard();
            }
        } finally {
            lock.unlock();
        }
    }

    private boolean tryToWrite() {
        try {
            write();
            return true;
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot write a checkpoint", failure);
            return false;
        }
    }

    public void write() throws IOException {
        lock.lock();
        try {
            log.checkPlace();
            log.requireUsable();
            catalog.loadAll();
            requireRoom();
            current = CheckpointWriter.write(files, log, catalog, oldestSegment);
            opened = null;
            nextLookBytes = 0;
        } finally {
            lock.unlock();
        }
    }

    /** Refuses to write a checkpoint that could fill the disk, since commits would then fail. */
    private void requireRoom() throws IOException {
        long neededBytes = catalog.pool.allocatedBytes() + log.segmentBytes();
        long freeBytes = Files.getFileStore(files.directory()).getUsableSpace();
        if (space.isLow() || freeBytes < neededBytes) {
            throw new FileSystemException(files.directory().toString(), null, "too little space for a checkpoint");
        }
    }

    private void discard() {
        current = null;
        nextLookBytes = 0;
        Path file = CheckpointFormat.file(files);
        try {
            if (Files.exists(file)) {
                files.disk().delete(file);
            }
        } catch (IOException failure) {
            // The file does no harm, since an opening finds that it does not fit the log.
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot remove " + file, failure);
        }
    }
}
