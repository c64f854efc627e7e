package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.SnapshotFormatException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Deals files out to threads in batches, and hands back what they have to report in the order of the snapshot.
 *
 * @param <F> a finding
 */
final class HashQueue<F> {
    private static final int BATCH_FILES = 128;

    /** The content in one batch is kept small, so that the threads finish at about the same time. */
    private static final long BATCH_BYTES = 4 << 20;

    /**
     * Workers pause when this many findings wait. Findings are reported in order, so they pile up behind an unfinished
     * batch, which one huge file can hold up for hours.
     */
    private static final int MAX_WAITING_FINDINGS = 8192;

    static final class Batch<F> {
        final long[] indexes = new long[BATCH_FILES];
        final List<F> findings = new ArrayList<>();
        int size;
        private boolean finished;
    }

    private final EntryCursor files;
    private final Deque<Batch<F>> unreported = new ArrayDeque<>();
    private int waitingFindings;
    private boolean exhausted;
    private volatile boolean stopped;

    /** Takes the regular files among the cursor's entries. */
    HashQueue(EntryCursor files) {
        this.files = files;
    }

    /** The next files, or null at the end. */
    synchronized @Nullable Batch<F> claim() throws SnapshotFormatException, InterruptedException {
        while (waitingFindings > MAX_WAITING_FINDINGS && !stopped) {
            wait();
        }
        if (stopped || exhausted) {
            return null;
        }
        Batch<F> batch = new Batch<>();
        for (long bytes = 0; batch.size < BATCH_FILES && bytes < BATCH_BYTES && !exhausted; ) {
            exhausted = !files.next();
            if (!exhausted && files.type() == FileType.REGULAR_FILE) {
                batch.indexes[batch.size++] = files.index();
                bytes += Math.min(files.sizeBytes(), BATCH_BYTES);
            }
        }
        unreported.add(batch);
        return batch;
    }

    synchronized void complete(Batch<F> batch) {
        batch.finished = true;
        waitingFindings += batch.findings.size();
        if (batch.findings.isEmpty()) {
            unreported.removeLastOccurrence(batch);
        }
        if (hasFindings() || isDone()) {
            notifyAll();
        }
    }

    /** Takes the findings that are next in order, after waiting a moment if there are none. */
    @SuppressWarnings("WaitNotInLoop") // The caller asks again.
    synchronized List<F> takeFindings() throws InterruptedException {
        if (!hasFindings() && !isDone() && !stopped) {
            wait(ScanTracker.TICK_MILLIS);
        }
        List<F> findings = new ArrayList<>();
        while (hasFindings()) {
            findings.addAll(unreported.remove().findings);
        }
        waitingFindings -= findings.size();
        notifyAll();
        return findings;
    }

    private boolean hasFindings() {
        return !unreported.isEmpty() && unreported.getFirst().finished;
    }

    synchronized boolean isDone() {
        return exhausted && unreported.isEmpty();
    }

    boolean isStopped() {
        return stopped;
    }

    synchronized void stop() {
        stopped = true;
        notifyAll();
    }
}
