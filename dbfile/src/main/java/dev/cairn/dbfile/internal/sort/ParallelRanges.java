package dev.cairn.dbfile.internal.sort;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Divides a range of numbers into parts, and works on them in the calling thread and the common fork-join pool. */
public final class ParallelRanges {
    private ParallelRanges() {}

    /** Work on the numbers from {@code from} up to {@code to}. */
    public interface Work<R, E extends Exception> {
        R run(long from, long to) throws E;
    }

    /**
     * Runs the work on parts of at most {@code partSize} numbers, and returns the results in the order of the parts.
     *
     * @throws E the failure of the first part that fails, as a plain loop would; later parts may not have been run
     */
    @SuppressWarnings("unchecked") // The work returns only R, and throws no checked exception but E.
    public static <R, E extends Exception> List<R> map(long from, long to, long partSize, Work<R, E> work) throws E {
        int partCount = Math.toIntExact(Math.ceilDiv(to - from, partSize));
        Object[] results = new Object[partCount];
        Exception[] failures = new Exception[partCount];
        AtomicInteger firstFailed = new AtomicInteger(partCount);
        IntStream.range(0, partCount).parallel().forEach(part -> {
            long start = from + part * partSize;
            try {
                if (part < firstFailed.get()) {
                    results[part] = work.run(start, Math.min(start + partSize, to));
                }
            } catch (Exception failure) {
                failures[part] = failure;
                firstFailed.accumulateAndGet(part, Math::min);
            }
        });
        if (firstFailed.get() < partCount) {
            throw (E) failures[firstFailed.get()];
        }
        return (List<R>) List.of(results);
    }

    /** Runs the work as {@link #map} does, and adds up its results. */
    public static <E extends Exception> long sum(long from, long to, long partSize, Work<Long, E> work) throws E {
        long sum = 0;
        for (long result : map(from, to, partSize, work)) {
            sum += result;
        }
        return sum;
    }
}
