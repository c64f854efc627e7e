package dev.cairn.index.objects.internal.commit;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.IOException;
import java.lang.System.Logger.Level;

/**
 * Lets a store free space when its disk is full. That takes some space first: a deletion must append a record, and a
 * compaction must copy a segment's live records before it drops the segment. So each has a {@link Reserve} to draw on,
 * and no new data is written until both reserves are whole again.
 */
public final class LogSpace {
    private static final String FOR_DELETIONS = "reserve.deletions";

    private final RecordLog log;
    private final Catalog catalog;
    private final Reserve forDeletions;
    private final Reserve forCompaction;
    private final long deletionBytes;
    private final long stepBytes;

    private volatile boolean low;

    public LogSpace(RecordLog log, Catalog catalog, Disk disk, StoreSettings settings) throws IOException {
        this.log = log;
        this.catalog = catalog;
        this.forDeletions = new Reserve(disk, settings.dbPath().resolve(FOR_DELETIONS));
        this.forCompaction = new Reserve(disk, settings.dbPath().resolve("reserve.compaction"));
        this.deletionBytes = settings.tuning().deletionReserveBytes();
        this.stepBytes = deletionBytes / 4;
    }

    /** Gives a store that is not open its reserve for deletions. */
    public static void makeDeletionReserve(Disk disk, StoreSettings settings) throws IOException {
        new Reserve(disk, settings.dbPath().resolve(FOR_DELETIONS))
                .fillTo(settings.tuning().deletionReserveBytes());
    }

    /** Whether the last attempt to get space failed. */
    public boolean isLow() {
        return low;
    }

    public void noteLow() {
        low = true;
    }

    /** Appends records that free nothing. */
    long append(RecordBatch batch) throws IOException {
        requireReserves();
        try {
            long location = log.append(batch);
            if (low) {
                low = false;
            }
            return location;
        } catch (IOException failure) {
            low = isWorthRepeating();
            throw failure;
        }
    }

    /** Makes a write to the log that deletes something, or that closes the store. */
    public <R> R forDeletion(ThrowingSupplier<R, IOException> write) throws IOException {
        return drawingOn(forDeletions, write);
    }

    public <R> R forCompaction(ThrowingSupplier<R, IOException> write) throws IOException {
        return drawingOn(forCompaction, write);
    }

    /**
     * Makes a write, and repeats it with more and more of a reserve released. Any failure is taken for a lack of space,
     * since Java does not say reliably why a write failed. The log takes a failed write back, so repeating it is safe.
     */
    private <R> R drawingOn(Reserve reserve, ThrowingSupplier<R, IOException> write) throws IOException {
        try {
            return write.get();
        } catch (IOException failure) {
            return repeat(write, reserve, failure);
        }
    }

    /** The lock keeps other threads from refilling the reserve before the released space has been used. */
    private synchronized <R> R repeat(ThrowingSupplier<R, IOException> write, Reserve reserve, IOException failure)
            throws IOException {
        for (long bytes = stepBytes; isWorthRepeating() && reserve.release(bytes); bytes *= 2) {
            low = true;
            try {
                return write.get();
            } catch (IOException again) {
                failure = again;
            }
        }
        throw failure;
    }

    /** Whether deletions have used up their reserve, and a compaction would win a useful part of it back. */
    public boolean isWorthCompactingForDeletion() {
        return isWorthRepeating() && forDeletions.sizeBytes() == 0 && catalog.deadBytes() >= stepBytes;
    }

    /** Whether the last failure may have been for lack of space. */
    private boolean isWorthRepeating() {
        return log.isUsable() && !Thread.currentThread().isInterrupted();
    }

    /** Makes both reserves whole, or throws. */
    public void requireReserves() throws IOException {
        long compactionBytes = compactionBytes();
        if (forDeletions.sizeBytes() < deletionBytes || forCompaction.sizeBytes() < compactionBytes) {
            fillReserves(compactionBytes);
        }
    }

    private synchronized void fillReserves(long compactionBytes) throws IOException {
        try {
            forCompaction.fillTo(compactionBytes);
            forDeletions.fillTo(deletionBytes);
        } catch (IOException full) {
            low = true;
            throw full;
        }
    }

    /** Gives the reserves their right sizes, as far as there is room. */
    public synchronized void restoreReserves() {
        try {
            forDeletions.unshare();
            forCompaction.unshare();
            long spareBytes = forCompaction.sizeBytes() - compactionBytes();
            if (spareBytes > 0) {
                forCompaction.release(spareBytes);
            }
            requireReserves();
            low = false;
        } catch (IOException full) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot fill the reserves", full);
        }
    }

    /** Room for any segment's live records, their labels, which add at most five eighths, and a segment's header. */
    private long compactionBytes() {
        long copiedBytes = Math.clamp(catalog.liveBytes(), 0, log.largestSegmentBytes()) * 13 / 8;
        return (copiedBytes / stepBytes + 2) * stepBytes;
    }
}
