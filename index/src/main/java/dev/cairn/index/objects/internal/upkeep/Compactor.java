package dev.cairn.index.objects.internal.upkeep;

import dev.cairn.index.internal.events.StoreEvents;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.commit.Committer;
import dev.cairn.index.objects.internal.commit.LogSpace;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the log, by appending the current records of its oldest segments again and dropping those segments. The oldest
 * go first, so a removal's record is dropped only after the records that it cancels.
 */
public final class Compactor {
    private static final long RETRY_NANOS = 5_000_000_000L;

    private final Committer committer;
    private final Catalog catalog;
    private final RecordLog log;
    private final LogSpace space;
    private final Gate gate;
    private final Checkpointer checkpointer;
    private final long slackBytes;
    private final boolean automatic;
    private final Runnable afterRun;
    private final ReentrantLock lock = new ReentrantLock(true);
    private final BackgroundTask background;
    private volatile long notBeforeNanos = System.nanoTime();
    private volatile @Nullable IOException failure;

    public Compactor(Committer committer, Gate gate, Checkpointer checkpointer, boolean automatic, Runnable afterRun) {
        this.committer = committer;
        this.catalog = committer.catalog();
        this.log = committer.log();
        this.space = committer.space();
        this.gate = gate;
        this.checkpointer = checkpointer;
        this.slackBytes = log.segmentBytes() / 2;
        this.automatic = automatic;
        this.afterRun = afterRun;
        this.background =
                new BackgroundTask("cairn-compaction", gate, () -> gate.run(() -> compactQuietlyWhile(this::isDue)));
    }

    /** Why the last compaction failed, or null if it did not. */
    public @Nullable IOException failure() {
        return failure;
    }

    /** Rewrites the whole log as it is now. */
    public void compactAll() throws IOException {
        long last = log.lastSegment();
        compactWhile(() -> log.firstSegment() <= last, last, true);
    }

    /** Starts a compaction if one is due, and helps one that cannot keep up. No key may be locked. */
    public void afterChange() {
        if (!automatic || !isDue() || System.nanoTime() - notBeforeNanos < 0) {
            return;
        }
        if (!background.start() && isMoreDeadThan(2)) {
            compactQuietlyWhile(() -> isMoreDeadThan(2));
        }
    }

    /** On a full disk a much smaller gain is worth the copying. */
    private boolean isDue() {
        return isMoreDeadThan(1) || (space.isLow() && catalog.deadBytes() > (catalog.liveBytes() + slackBytes) / 16);
    }

    private boolean isMoreDeadThan(int timesLive) {
        long live = catalog.liveBytes();
        return log.sizeBytes() - live > timesLive * (live + timesLive * slackBytes);
    }

    private void compactQuietlyWhile(BooleanSupplier due) {
        try {
            compactWhile(() -> due.getAsBoolean() && System.nanoTime() - notBeforeNanos >= 0, Long.MAX_VALUE, false);
        } catch (IOException | IllegalStateException failed) {
            notBeforeNanos = System.nanoTime() + RETRY_NANOS;
            if (!gate.isShut()) {
                System.getLogger("dev.cairn").log(Level.WARNING, "compaction failed, and will be tried again", failed);
            }
        }
    }

    private void compactWhile(BooleanSupplier due, long lastSegment, boolean rollFirst) throws IOException {
        try {
            catalog.loadAll();
            if (rollFirst) {
                space.forCompaction(log::roll);
            }
            while (compactOldestIf(due, lastSegment)) {
                failure = null;
            }
        } catch (IOException failed) {
            // An interrupt says nothing about the store's health, so it is not recorded as a failure.
            failure = Thread.currentThread().isInterrupted() ? failure : failed;
            throw failed;
        } finally {
            if (space.isLow()) {
                space.restoreReserves();
            }
            afterRun.run();
        }
    }

    private boolean compactOldestIf(BooleanSupplier due, long lastSegment) throws IOException {
        lock.lock();
        try {
            if (!due.getAsBoolean()) {
                return false;
            }
            dropBefore(emptyOldest(lastSegment));
            return true;
        } finally {
            lock.unlock();
        }
    }

    /** Empties one segment, or several while there is room for that, and returns the number of the next. */
    private long emptyOldest(long lastSegment) throws IOException {
        long next = log.firstSegment();
        if (next == log.lastSegment()) {
            space.forCompaction(log::roll);
        }
        long last = Math.min(next + checkpointer.segmentsPerDrop() - 1, Math.min(lastSegment, log.lastSegment() - 1));
        do {
            long segment = next++;
            StoreEvents.compact(log.segmentFile(segment), () -> new LiveRecordMover(committer, gate).empty(segment));
        } while (next <= last && !space.isLow());
        return next;
    }

    private void dropBefore(long segment) throws IOException {
        checkpointer.beforeDropping(segment);
        space.forCompaction(() -> {
            log.dropBefore(segment);
            return true;
        });
    }
}
