package dev.cairn.dbfile.internal.sort;

import dev.cairn.dbfile.SnapshotFormatException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Divides work on numbered rows among the calling thread and the common fork-join pool. */
public final class ParallelRanges {
    private ParallelRanges() {}

    /** Work on the rows from {@code from} up to {@code to}, which returns how many of them it counts. */
    public interface Work {
        long run(long from, long to) throws SnapshotFormatException;
    }

    /**
     * Runs the work on ranges of at most {@code rangeSize} rows, and adds up its counts.
     *
     * @throws SnapshotFormatException one that the work threw, not always for the first damaged row
     */
    public static long sum(long rowCount, long rangeSize, Work work) throws SnapshotFormatException {
        AtomicReference<@Nullable SnapshotFormatException> damage = new AtomicReference<>();
        long sum = LongStream.range(0, Math.ceilDiv(rowCount, rangeSize))
                .parallel()
                .map(range -> {
                    long from = range * rangeSize;
                    try {
                        return damage.get() == null ? work.run(from, Math.min(from + rangeSize, rowCount)) : 0;
                    } catch (SnapshotFormatException found) {
                        damage.compareAndSet(null, found);
                        return 0;
                    }
                })
                .sum();
        SnapshotFormatException found = damage.get();
        if (found != null) {
            throw found;
        }
        return sum;
    }
}
