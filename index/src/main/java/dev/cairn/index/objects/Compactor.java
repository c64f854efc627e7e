package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Gate;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Bounds the log, by appending the current records of its oldest segment again and dropping that. Going oldest first
 * means that a removal record is dropped only after all that it cancels.
 */
final class Compactor {
    private static final long RETRY_NANOS = 5_000_000_000L;

    private final Catalog catalog;
    private final RecordLog log;
    private final KeyLocks locks;
    private final Gate gate;
    private final long slackBytes;
    private final boolean automatic;
    private final ReentrantLock lock = new ReentrantLock(true);
    private final AtomicBoolean running = new AtomicBoolean();
    private volatile long notBeforeNanos = System.nanoTime();

    Compactor(Committer store, Gate gate, IndexDbOptions options) {
        this.catalog = store.catalog();
        this.log = store.log();
        this.locks = store.locks();
        this.gate = gate;
        this.slackBytes = options.segmentBytes / 2;
        this.automatic = options.compactInBackground;
    }

    /** Rewrites the whole log as it is now. */
    void compactAll() throws IOException {
        long boundary = log.roll();
        while (log.firstSegment() < boundary) {
            compactOldest(boundary);
        }
    }

    /** Called after each change, with no key locked. If the background cannot keep up, the caller helps. */
    void afterChange() {
        if (!automatic || !isMoreDeadThan(1) || System.nanoTime() - notBeforeNanos < 0) {
            return;
        }
        if (running.compareAndSet(false, true)) {
            Thread.ofPlatform().name("cairn-compaction").daemon().start(this::runInBackground);
        } else if (isMoreDeadThan(2)) {
            compactWhileDeadOver(2);
        }
    }

    private boolean isMoreDeadThan(int timesLive) {
        long live = catalog.liveBytes();
        return log.sizeBytes() - live > timesLive * (live + timesLive * slackBytes);
    }

    private void runInBackground() {
        try {
            int ticket = gate.enter();
            try {
                compactWhileDeadOver(1);
            } finally {
                gate.leave(ticket);
            }
        } catch (IllegalStateException closed) {
            // The next opener takes it from here.
        } finally {
            running.set(false);
        }
    }

    private void compactWhileDeadOver(int timesLive) {
        try {
            for (boolean due = true; due; ) {
                lock.lock();
                try {
                    due = isMoreDeadThan(timesLive) && System.nanoTime() - notBeforeNanos >= 0;
                    if (due) {
                        compactOldest(log.firstSegment() == log.lastSegment() ? log.roll() : log.lastSegment());
                    }
                } finally {
                    lock.unlock();
                }
            }
        } catch (IOException | IllegalStateException failure) {
            notBeforeNanos = System.nanoTime() + RETRY_NANOS;
            if (!gate.isShut()) {
                System.getLogger("dev.cairn").log(Level.WARNING, "compaction failed, and will be tried again", failure);
            }
        }
    }

    /** Does nothing if all the segments before {@code boundary} have gone. */
    private void compactOldest(long boundary) throws IOException {
        lock.lock();
        try {
            long oldest = log.firstSegment();
            if (oldest < boundary) {
                LiveRecordMover mover = new LiveRecordMover(catalog, log, locks);
                log.visitSegment(oldest, (location, record) -> {
                    gate.requireOpen();
                    mover.consider(location, record);
                });
                mover.move();
                log.dropBefore(oldest + 1);
            }
        } finally {
            lock.unlock();
        }
    }
}
