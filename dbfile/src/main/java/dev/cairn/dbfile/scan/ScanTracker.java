package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.EntryBatch;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.query.Statistics;
import dev.cairn.dbfile.scan.internal.threads.Ticker;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts what one call has done, reports to its listener, and notices cancellation. For the calling thread. */
final class ScanTracker implements Ticker {
    private final ScanListener listener;
    private final BooleanSupplier cancelled;
    private @Nullable Supplier<Progress> phase;
    private long nextReportNanos;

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

    /** A tracker that has counts of its own and tells the listener nothing, but is cancelled together with this one. */
    ScanTracker silentCopy() {
        return new ScanTracker(new ScanListener() {}, cancelled);
    }

    ScanListener listener() {
        return listener;
    }

    void recorded(EntryBatch batch) {
        entryCount += batch.entryCount();
        fileCount += batch.fileCount();
        totalBytes = SaturatingMath.sum(totalBytes, batch.fileBytes());
    }

    /** Replaces the walk's counts with those of a whole snapshot. */
    void recount(Snapshot snapshot) throws IOException {
        Statistics statistics = Statistics.of(snapshot);
        entryCount = snapshot.entryCount();
        fileCount = statistics.fileCount();
        totalBytes = statistics.totalBytes();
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

    /** Says where progress comes from, and makes the next tick report it. */
    void beginPhase(Supplier<Progress> progress) {
        phase = progress;
        nextReportNanos = System.nanoTime();
    }

    Progress walkProgress() {
        return new Progress(Progress.Phase.WALKING, entryCount, totalBytes, 0, 0);
    }

    @Override
    public void tick() throws ScanCancelledException {
        if (System.nanoTime() - nextReportNanos >= 0) {
            reportProgress();
        }
        checkCancelled();
    }

    void reportProgress() {
        nextReportNanos = System.nanoTime() + TICK_MILLIS * 1_000_000;
        listener.progress(Objects.requireNonNull(phase).get());
    }

    void checkCancelled() throws ScanCancelledException {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new ScanCancelledException();
        }
    }

    ScanResult result() {
        return result(Optional.empty());
    }

    ScanResult result(Optional<UpdateSummary> changes) {
        return new ScanResult(
                entryCount, fileCount, totalBytes, hashedCount, hashedBytes, failedCount, vanishedCount, changes);
    }
}
