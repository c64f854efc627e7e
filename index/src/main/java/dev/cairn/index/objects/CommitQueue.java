package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.content.DiskThreads;
import dev.cairn.index.objects.internal.engine.StoreWriter;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/**
 * Commits batches for callers that do not wait, in the order of their arrival. All batches that arrive during one sync
 * share the next. A queued batch counts as inside the store's gate, so closing waits for it.
 */
final class CommitQueue {
    /** A group's keys stay locked until all of it is durable, so it is kept to a few milliseconds of work. */
    private static final long MAX_GROUP_BYTES = 2 << 20;

    private final StoreWriter writer;
    private final int limitBytes;
    private final Semaphore room;
    private final Executor thread = DiskThreads.idling("cairn-commit", 1);
    private final Deque<Entry> waiting = new ArrayDeque<>();
    private boolean draining;

    private record Entry(BatchJob job, int ticket) {}

    CommitQueue(StoreWriter writer, int limitBytes) {
        this.writer = writer;
        this.limitBytes = limitBytes;
        this.room = new Semaphore(limitBytes, true);
    }

    /** Whether every job that was added has been made or has failed. */
    synchronized boolean isIdle() {
        return !draining;
    }

    boolean tryReserve(long weightBytes) {
        return !room.hasQueuedThreads() && room.tryAcquire(permits(weightBytes));
    }

    void reserve(long weightBytes) throws InterruptedIOException {
        try {
            room.acquire(permits(weightBytes));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting for earlier commits");
        }
    }

    /** A job that is larger than the limit takes all the permits, and so is in flight alone. */
    private int permits(long weightBytes) {
        return Math.clamp(weightBytes, 0, limitBytes);
    }

    /** Takes a job for which room has been reserved. If the store is closed, it throws and takes nothing. */
    void add(BatchJob job) {
        int ticket;
        try {
            ticket = writer.gate.enter();
        } catch (IllegalStateException closed) {
            room.release(permits(job.weightBytes));
            throw closed;
        }
        if (enqueue(new Entry(job, ticket))) {
            thread.execute(this::drain);
        }
    }

    /** Returns whether the queue needs its thread started. */
    private synchronized boolean enqueue(Entry entry) {
        waiting.add(entry);
        boolean wasIdle = !draining;
        draining = true;
        return wasIdle;
    }

    private synchronized List<Entry> takeGroup() {
        List<Entry> group = new ArrayList<>();
        for (long bytes = 0; bytes < MAX_GROUP_BYTES && !waiting.isEmpty(); bytes += group.getLast().job.weightBytes) {
            group.add(waiting.remove());
        }
        draining = !group.isEmpty();
        return group;
    }

    private void drain() {
        for (List<Entry> group = takeGroup(); !group.isEmpty(); group = takeGroup()) {
            BatchJob.commitTogether(group.stream().map(Entry::job).toList(), writer);
            for (Entry entry : group) {
                room.release(permits(entry.job.weightBytes));
                writer.gate.leave(entry.ticket);
                // A caller's action on the outcome may block or wait for a commit, so it gets a thread of its own.
                Thread.startVirtualThread(entry.job::report);
            }
        }
    }
}
