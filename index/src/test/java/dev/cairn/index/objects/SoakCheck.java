package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Ten minutes of overwrites, deletions and removals. Nothing that the store uses may go on growing. Run with -Psoak. */
class SoakCheck {
    private static final Duration BETWEEN_SAMPLES = Duration.ofSeconds(5);
    private static final int SAMPLES = 120;
    private static final int THREADS = 4;

    /** The keys in use are a window that slides, so that they come and go. */
    private static final int WINDOW = 100_000;

    private static final int COMMITS_PER_STEP = 20;

    @TempDir
    Path directory;

    private final AtomicLong clock = new AtomicLong();
    private final Map<String, List<Long>> samples = new LinkedHashMap<>();
    private volatile boolean stopping;

    @Test
    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    void everythingLevelsOff() throws Exception {
        try (IndexDb db = IndexDb.open(
                        IndexDbOptions.in(directory).inlineLimit(1000).sync(false));
                ExecutorService threads = Executors.newFixedThreadPool(THREADS)) {
            List<Future<?>> workers = new ArrayList<>();
            for (int seed = 0; seed < THREADS; seed++) {
                Random random = new Random(seed);
                workers.add(threads.submit(() -> work(db, random)));
            }
            try {
                Instant start = Instant.now();
                for (int i = 0; i < SAMPLES && workers.stream().noneMatch(Future::isDone); i++) {
                    Thread.sleep(Duration.between(Instant.now(), start.plus(BETWEEN_SAMPLES.multipliedBy(i + 1L))));
                    sample(db);
                    db.reclaimTombstones(clock.get() - WINDOW);
                }
            } finally {
                stopping = true;
            }
            for (Future<?> worker : workers) {
                worker.get();
            }
            assertThat(Stores.audit(db)).isEmpty();
        }
        System.out.printf("%,d commits. The highest in each third of the run:%n", clock.get());
        samples.forEach((name, values) -> System.out.printf(
                "%-24s %,14d %,14d %,14d%n", name, peak(values, 0), peak(values, 1), peak(values, 2)));
        samples.forEach((name, values) ->
                assertThat(peak(values, 2)).as(name).isLessThanOrEqualTo(peak(values, 1) * 11 / 10 + 8));
    }

    private static long peak(List<Long> values, int third) {
        return values.subList(third * SAMPLES / 3, (third + 1) * SAMPLES / 3).stream()
                .reduce(0L, Math::max);
    }

    private Void work(IndexDb db, Random random) throws IOException {
        while (!stopping) {
            long now = clock.incrementAndGet();
            long oldest = now / COMMITS_PER_STEP;
            ObjectKey key = key(oldest + random.nextInt(WINDOW));
            Metadata metadata = Metadata.of(Map.of("X-Timestamp", "%019d".formatted(now)));
            if (random.nextInt(5) == 0) {
                db.delete(key, now, metadata);
            } else {
                db.put(key, now, metadata, ByteBuffer.allocate(random.nextInt(1050)));
            }
            if (now % COMMITS_PER_STEP == 0) {
                db.remove(key(oldest - WINDOW / 10), now);
            }
            try (StoredObject object = db.openObject(key).orElse(null)) {
                assertThat(object == null
                                || object.stream().readAllBytes().length
                                        == object.item().sizeBytes())
                        .isTrue();
            }
        }
        return null;
    }

    private static ObjectKey key(long number) {
        return new ObjectKey(number * 0x9E37_79B9_7F4A_7C15L, number, 0);
    }

    private void sample(IndexDb db) throws IOException {
        System.gc();
        note(
                "heap after a collection",
                ManagementFactory.getMemoryPoolMXBeans().stream()
                        .filter(pool -> pool.getType() == MemoryType.HEAP && pool.getCollectionUsage() != null)
                        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                        .sum());
        note("tables off the heap", db.counters().offHeapBytes());
        String residentKib =
                Files.readString(Path.of("/proc/self/status")).replaceFirst("(?s).*RssAnon:\\s*(\\d+).*", "$1");
        note(
                "all memory off the heap",
                1024 * Long.parseLong(residentKib) - Runtime.getRuntime().totalMemory());
        note("mappings", Files.readAllLines(Path.of("/proc/self/maps")).size());
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            note("descriptors", descriptors.count());
        }
        note("bytes on disk", sizeOf(directory.toFile()));
    }

    /** Through File, which calls a file that has just gone empty. */
    private static long sizeOf(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Stream.of(children).mapToLong(SoakCheck::sizeOf).sum();
    }

    private void note(String name, long value) {
        samples.computeIfAbsent(name, _ -> new ArrayList<>()).add(value);
    }
}
