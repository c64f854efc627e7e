package dev.cairn.jmh.store;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.ObjectKey;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Starts a virtual thread for each of a thousand lookups a second, while other virtual threads commit files with syncs.
 * A lookup is timed from when it was due, so its wait for a carrier counts.
 */
public final class VirtualLoad {
    private static final long NANOS_BETWEEN_LOOKUPS = 1_000_000;
    private static final int FILE_BYTES = 4096;
    private static final ObjectKey WANTED = new ObjectKey(1, 2, 0);

    private final IndexDb db;
    private volatile boolean stopped;

    private VirtualLoad(IndexDb db) {
        this.db = db;
    }

    /**
     * Takes a directory, the number of committing threads, and milliseconds. Prints the lookups' median and 99th
     * percentile, and the median commit, in nanoseconds.
     */
    public static void main(String[] args) throws Exception {
        try (IndexDb db = IndexDb.open(Path.of(args[0]));
                ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            db.put(WANTED, 1, ObjectIndex.METADATA, ByteBuffer.allocate(FILE_BYTES));
            VirtualLoad load = new VirtualLoad(db);
            List<Future<List<Long>>> committers = new ArrayList<>();
            for (int i = Integer.parseInt(args[1]); i > 0; i--) {
                committers.add(threads.submit(load::commitUntilStopped));
            }
            long nanos = TimeUnit.MILLISECONDS.toNanos(Long.parseLong(args[2]));
            long[] lookups;
            try {
                load.lookUpFor(nanos / 3, threads);
                lookups = load.lookUpFor(nanos, threads);
            } finally {
                load.stopped = true;
            }
            List<Long> commits = new ArrayList<>();
            for (Future<List<Long>> committer : committers) {
                commits.addAll(committer.get());
            }
            commits.sort(null);
            System.out.println(lookups[lookups.length / 2] + " " + lookups[lookups.length * 99 / 100] + " "
                    + commits.get(commits.size() / 2));
        }
    }

    private List<Long> commitUntilStopped() throws IOException {
        List<Long> latencies = new ArrayList<>();
        do {
            ThreadLocalRandom random = ThreadLocalRandom.current();
            ObjectKey key = new ObjectKey(random.nextLong(), random.nextLong(), 0);
            long start = System.nanoTime();
            db.put(key, 1, ObjectIndex.METADATA, ByteBuffer.allocate(FILE_BYTES));
            latencies.add(System.nanoTime() - start);
        } while (!stopped);
        return latencies;
    }

    /** Returns the latencies in order. */
    private long[] lookUpFor(long nanos, ExecutorService threads) throws Exception {
        List<Future<Long>> lookups = new ArrayList<>();
        long start = System.nanoTime();
        for (long next = start; next - start < nanos; next += NANOS_BETWEEN_LOOKUPS) {
            long due = next;
            while (due - System.nanoTime() > 0) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            lookups.add(threads.submit(() -> {
                var _ = db.lookup(WANTED).orElseThrow();
                return System.nanoTime() - due;
            }));
        }
        long[] latencies = new long[lookups.size()];
        for (int i = 0; i < latencies.length; i++) {
            latencies[i] = lookups.get(i).get();
        }
        Arrays.sort(latencies);
        return latencies;
    }
}
