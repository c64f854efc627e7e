package dev.cairn.jmh.store;

import dev.cairn.jmh.harness.Affinity;
import dev.cairn.jmh.harness.Answers;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/**
 * Nine lookups to each unsynced commit, on a schedule that does not wait for the store. Half the commits add an object,
 * and a third of the way in the whole store is compacted. Lookups have a core to themselves, and are timed
 * from when they were due.
 */
public final class MixedLoad {
    /** A rate that RocksDB keeps up with, also during the compaction. */
    private static final long LOOKUPS_PER_SECOND = 18_000;

    private static final long COMMITS_PER_SECOND = 2_000;

    private static final long HEAD_START_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** A shorter run is only a smoke test, in which the tables are not expected to grow. */
    private static final long LONG_ENOUGH_TO_GROW_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** How much a run must grow the tables, for each object that was loaded: a tenth of what one takes there. */
    private static final double MIN_GROWTH_BYTES = 5.2;

    private final ObjectIndex index;
    private final int count;
    private final byte[] metadata = new byte[ObjectIndex.METADATA_BYTES];
    private final SplittableRandom lookups = new SplittableRandom(1);
    private final SplittableRandom commits = new SplittableRandom(2);
    private long timestamp;

    private MixedLoad(ObjectIndex index, int count) {
        this.index = index;
        this.count = count;
        this.timestamp = count;
    }

    /** Takes the engine, a loaded index to write to, its size, and milliseconds. Prints a histogram in Base64. */
    public static void main(String[] args) throws Exception {
        long nanos = TimeUnit.MILLISECONDS.toNanos(Long.parseLong(args[3]));
        try (ObjectIndex index = Engine.valueOf(args[0]).open(Path.of(args[1]), false);
                ExecutorService reader = Executors.newSingleThreadExecutor()) {
            MixedLoad load = new MixedLoad(index, Integer.parseInt(args[2]));
            load.fillCaches();
            reader.submit(() -> {
                        Affinity.takeOneCore();
                        return true;
                    })
                    .get();
            load.run(reader, nanos / 3, 0);
            long bytesBefore = index instanceof CairnIndex cairn ? cairn.tableBytes() : 0;
            Histogram latencies = load.run(reader, nanos, nanos / 3);
            if (index instanceof CairnIndex cairn && nanos >= LONG_ENOUGH_TO_GROW_NANOS) {
                long grownBytes = cairn.tableBytes() - bytesBefore;
                Answers.requireEqual(grownBytes > MIN_GROWTH_BYTES * load.count, true, "whether the tables grew");
            }
            ByteBuffer encoded = ByteBuffer.allocate(latencies.getNeededByteBufferCapacity());
            int length = latencies.encodeIntoByteBuffer(encoded);
            System.out.println(Base64.getEncoder().encodeToString(Arrays.copyOf(encoded.array(), length)));
        }
    }

    private void fillCaches() throws Exception {
        for (long number = 0; number < count; number++) {
            Answers.requireEqual(lookup(number), number + 1, "a timestamp");
        }
    }

    private long lookup(long number) throws Exception {
        return index.lookup(KeyDistribution.UNIFORM.high(number, count), KeyDistribution.UNIFORM.low(number), metadata);
    }

    private Histogram run(ExecutorService reader, long nanos, long compactAfterNanos) throws Exception {
        try (ExecutorService writer = Executors.newSingleThreadExecutor()) {
            long start = System.nanoTime() + HEAD_START_NANOS;
            Future<Histogram> reading = reader.submit(() -> lookUpUntil(start, start + nanos));
            Future<?> writing = writer.submit(() -> commitUntil(start, start + nanos));
            sleepUntil(start + compactAfterNanos);
            index.compact();
            writing.get();
            return reading.get();
        }
    }

    private Histogram lookUpUntil(long start, long end) throws Exception {
        Histogram latencies = new Histogram(TimeUnit.MINUTES.toNanos(10), 3);
        for (long due = start; due - end < 0; due += 1_000_000_000 / LOOKUPS_PER_SECOND) {
            // Spin, because waking from a sleep takes longer than a lookup.
            while (System.nanoTime() - due < 0) {
                Thread.onSpinWait();
            }
            if (lookup(lookups.nextInt(count)) == 0) {
                throw new IllegalStateException("an object was lost");
            }
            latencies.recordValue(System.nanoTime() - due);
        }
        return latencies;
    }

    private boolean commitUntil(long start, long end) throws Exception {
        for (long due = start; due - end < 0; due += 1_000_000_000 / COMMITS_PER_SECOND) {
            sleepUntil(due);
            long number = commits.nextInt(count);
            long low = commits.nextBoolean() ? KeyDistribution.UNIFORM.low(number) : commits.nextLong();
            index.commit(KeyDistribution.UNIFORM.high(number, count), low, ++timestamp);
        }
        return true;
    }

    private static void sleepUntil(long due) {
        while (due - System.nanoTime() > 0) {
            LockSupport.parkNanos(due - System.nanoTime());
        }
    }
}
