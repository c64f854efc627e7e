package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.internal.lists.ListLine;
import dev.cairn.dbfile.internal.lists.ListReader;
import dev.cairn.dbfile.scan.ListedFileCheck.Finding;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Checks the files of a list on several threads, while the calling thread reads ahead in it and reports in order. */
final class ListVerification {
    /** How far the threads may get ahead of a line whose file is taking long. */
    private static final int MAX_LINES_AHEAD = 512;

    /** Tells a thread that no more are coming. */
    private static final Task STOP = new Task(new ListLine.Bad(0, ""), null);

    private final ListedPaths paths;
    private final ScanTracker tracker;
    private final ListListener listener;
    private final BlockingQueue<Task> unclaimed = new LinkedBlockingQueue<>();
    private final Deque<Task> unreported = new ArrayDeque<>();
    private final LongAdder bytesRead = new LongAdder();
    private volatile boolean stopped;
    private long reportedCount;
    private long intactCount;

    private static final class Task {
        final ListLine line;
        final @Nullable String madeIn;
        final CountDownLatch done = new CountDownLatch(1);

        @Nullable
        Finding finding;

        Task(ListLine line, @Nullable String madeIn) {
            this.line = line;
            this.madeIn = madeIn;
        }
    }

    ListVerification(ListedPaths paths, ScanTracker tracker, ListListener listener) {
        this.paths = paths;
        this.tracker = tracker;
        this.listener = listener;
    }

    /** Returns how many files are intact. */
    long run(ListReader list, ThreadCount threads) throws IOException {
        try (WorkerThreads workers = new WorkerThreads("cairn-hash", this::checkFiles, this::stop)) {
            workers.start(threads.initial(), threads.spare());
            for (ListLine line = list.next(); line != null; line = list.next()) {
                unreported.add(new Task(line, list.madeIn()));
                unclaimed.add(unreported.getLast());
                reportDownTo(MAX_LINES_AHEAD, workers);
            }
            reportDownTo(0, workers);
            workers.checkFailure();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new ScanCancelledException();
        }
        return intactCount;
    }

    private void reportDownTo(int remaining, WorkerThreads workers) throws IOException, InterruptedException {
        while (unreported.size() > remaining) {
            tracker.checkCancelled();
            workers.checkFailure();
            workers.growIfIdle();
            if (unreported.getFirst().done.await(ScanTracker.TICK_MILLIS, TimeUnit.MILLISECONDS)) {
                Finding finding = unreported.remove().finding;
                reportedCount++;
                if (finding == null) {
                    intactCount++;
                } else {
                    finding.tell(listener);
                }
            }
            if (tracker.isReportDue()) {
                tracker.report(new Progress(Progress.Phase.HASHING, reportedCount, bytesRead.sum(), 0, 0));
            }
        }
    }

    private boolean checkFiles() throws IOException, InterruptedException {
        try (ListedFileCheck files = new ListedFileCheck(paths, this::countBytes)) {
            for (Task task = unclaimed.take(); !stopped; task = unclaimed.take()) {
                task.finding = switch (task.line) {
                    case ListLine.Listed listed -> files.check(listed, task.madeIn);
                    case ListLine.Bad bad -> told -> told.badLine(bad.number(), bad.reason());
                };
                task.done.countDown();
            }
        } finally {
            // Wakes the next thread that waits.
            unclaimed.add(STOP);
        }
        return true;
    }

    private boolean countBytes(long count) {
        bytesRead.add(count);
        return !stopped;
    }

    private void stop() {
        stopped = true;
        unclaimed.add(STOP);
    }
}
