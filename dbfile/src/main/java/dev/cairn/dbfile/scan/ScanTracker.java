package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.internal.format.EntryBatch;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.query.Statistics;
import java.io.IOException;
import java.util.Optional;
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
    private Review review = skipped -> skipped;
    private long nextReportNanos = System.nanoTime();

    private long entryCount;
    private long fileCount;
    private long totalBytes;
    private long hashedCount;
    private long hashedBytes;
    private long failedCount;
    private long vanishedCount;

    /** Sees what was skipped before the listener does, and may give it another reason. */
    interface Review {
        Skipped of(Skipped skipped) throws IOException;
    }

    ScanTracker(ScanListener listener, BooleanSupplier cancelled) {
        this.listener = listener;
        this.cancelled = cancelled;
    }

    /** A tracker with counts of its own, which is cancelled together with this one. */
    ScanTracker anewFor(ScanListener other) {
        return new ScanTracker(other, cancelled);
    }

    void recorded(EntryBatch batch) {
        recorded(batch.entryCount(), batch.fileCount(), batch.fileBytes());
    }

    void recorded(long entries, long files, long bytes) {
        entryCount += entries;
        fileCount += files;
        totalBytes = SaturatingMath.sum(totalBytes, bytes);
    }

    /** Takes the counts of a snapshot that has more than the walk saw. */
    void recount(Statistics whole, long entries) {
        entryCount = entries;
        fileCount = whole.fileCount();
        totalBytes = whole.totalBytes();
    }

    /** Has all that a walk skips pass through a review. */
    void reviewWith(Review next) {
        review = next;
    }

    void hashed(long files, long bytes) {
        hashedCount += files;
        hashedBytes += bytes;
    }

    void skippedInWalk(Skipped skipped) throws IOException {
        skipped(review.of(skipped));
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
        return result(Optional.empty());
    }

    ScanResult result(Optional<UpdateSummary> changes) {
        return new ScanResult(
                entryCount, fileCount, totalBytes, hashedCount, hashedBytes, failedCount, vanishedCount, changes);
    }
}
