package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.internal.format.EntryBatch;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import java.util.function.BooleanSupplier;

/**
 * Counts what one scan has done, reports to its listener, and notices cancellation. Only the thread that started the
 * scan uses it.
 */
final class ScanTracker {
    /**
     * The longest that the scan's own thread may block, so that it reports progress and notices a cancellation in time.
     */
    static final long TICK_MILLIS = 100;

    private final ScanListener listener;
    private final BooleanSupplier cancelled;
    private long nextReportNanos = System.nanoTime();

    private long entryCount;
    private long fileCount;
    private long totalBytes;
    private long hashedCount;
    private long hashedBytes;
    private long failedCount;
    private long vanishedCount;

    ScanTracker(ScanListener listener, BooleanSupplier cancelled) {
        this.listener = listener;
        this.cancelled = cancelled;
    }

    void recorded(EntryBatch batch) {
        recorded(batch.entryCount(), batch.fileCount(), batch.fileBytes());
    }

    void recorded(long entries, long files, long bytes) {
        entryCount += entries;
        fileCount += files;
        totalBytes = SaturatingMath.sum(totalBytes, bytes);
    }

    void hashed(long files, long bytes) {
        hashedCount += files;
        hashedBytes += bytes;
    }

    void skipped(Skipped skipped) {
        if (skipped.reason() == Skipped.Reason.VANISHED) {
            vanishedCount++;
        } else {
            failedCount++;
        }
        listener.skipped(skipped);
    }

    void checkCancelled() throws ScanCancelledException {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new ScanCancelledException();
        }
    }

    boolean isReportDue() {
        return System.nanoTime() - nextReportNanos >= 0;
    }

    void reportWalk() {
        report(new Progress(Progress.Phase.WALKING, entryCount, totalBytes, 0, 0));
    }

    void report(Progress progress) {
        nextReportNanos = System.nanoTime() + TICK_MILLIS * 1_000_000;
        listener.progress(progress);
    }

    ScanResult result() {
        return new ScanResult(entryCount, fileCount, totalBytes, hashedCount, hashedBytes, failedCount, vanishedCount);
    }
}
