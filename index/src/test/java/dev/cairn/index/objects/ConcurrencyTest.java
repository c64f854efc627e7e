package dev.cairn.index.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreLockedException;
import dev.cairn.testing.Depth;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConcurrencyTest {
    private static final int HOT_KEYS = 64;

    private Scratch scratch;

    @BeforeEach
    void setUp() throws IOException {
        scratch = new Scratch();
    }

    @AfterEach
    void tearDown() throws IOException {
        scratch.close();
    }

    private static TunedOptions options(Path directory, boolean sync) {
        TunedOptions options = Stores.tiny(directory).sync(sync);
        options.segmentBytes = 64 * 1024;
        return options;
    }

    private static Metadata stamped(long timestamp) {
        return Metadata.of(Map.of("X-Timestamp", String.valueOf(1_000_000_000 + timestamp)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void readersSeeWholeItemsThroughWritesGrowthCompactionAndClose(boolean sync) throws Exception {
        IndexDb db = options(scratch.path, sync).open();
        AtomicLongArray acknowledged = new AtomicLongArray(HOT_KEYS);
        AtomicInteger clock = new AtomicInteger();
        int rounds = Depth.quickOrThorough(2_000, 15_000);
        CountDownLatch enough = new CountDownLatch(rounds);
        List<Future<?>> tasks = new ArrayList<>();
        try (ExecutorService threads = Executors.newFixedThreadPool(7)) {
            for (int i = 0; i < 3; i++) {
                Random random = new Random(i);
                tasks.add(threads.submit(() -> {
                    while (true) {
                        int timestamp = clock.incrementAndGet();
                        int hot = random.nextInt(HOT_KEYS);
                        Stores.put(db, Stores.key(hot), timestamp, stamped(timestamp));
                        acknowledged.accumulateAndGet(hot, timestamp, Math::max);
                        db.delete(Stores.key(HOT_KEYS + timestamp), 1, Metadata.EMPTY);
                        enough.countDown();
                    }
                }));
                tasks.add(threads.submit(() -> readForever(db, acknowledged)));
            }
            tasks.add(threads.submit(() -> {
                while (true) {
                    db.compact();
                }
            }));
            while (enough.getCount() > 0 && tasks.stream().noneMatch(Future::isDone)) {
                Thread.sleep(10);
            }
            db.close();
        }
        assertThat(tasks).allSatisfy(task -> assertThat(task.exceptionNow()).hasMessageEndingWith("is closed"));
        try (IndexDb reopened = options(scratch.path, sync).open()) {
            for (int hot = 0; hot < HOT_KEYS; hot++) {
                assertThat(reopened.lookup(Stores.key(hot)).orElseThrow().timestamp())
                        .isEqualTo(acknowledged.get(hot));
            }
            assertThat(reopened.counters().tombstoneCount()).isGreaterThanOrEqualTo(rounds);
            assertThat(Stores.audit(reopened)).isEmpty();
        }
    }

    private static Void readForever(IndexDb db, AtomicLongArray acknowledged) throws IOException {
        ItemHolder item = new ItemHolder();
        for (int hot = 0; ; hot = (hot + 1) % HOT_KEYS) {
            long atLeast = acknowledged.get(hot);
            if (atLeast > 0) {
                assertThat(db.lookup(Stores.key(hot), item)).isTrue();
                assertThat(item.timestamp()).isGreaterThanOrEqualTo(atLeast);
                assertThat(item.metadata()).isEqualTo(stamped(item.timestamp()));
                try (StoredObject object = db.openObject(Stores.key(hot)).orElseThrow()) {
                    assertThat(object.stream())
                            .hasContent(Stores.content(object.item().timestamp()));
                }
                LockSupport.parkNanos(1000);
            }
        }
    }

    @Test
    void thousandsOfVirtualThreadsShareSyncsAndALookupWaitsForNone() throws Exception {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        TunedOptions options = options(scratch.path, true);
        options.disk = disk;
        options.segmentBytes = 256 * 1024;
        AtomicInteger steps = new AtomicInteger();
        Semaphore stalled = new Semaphore(0);
        try (IndexDb db = options.open()) {
            Stores.put(db, Stores.key(0), 2, Metadata.EMPTY);
            disk.hook = () -> {
                if (steps.incrementAndGet() == 2) {
                    stalled.acquireUninterruptibly();
                }
            };
            try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
                CountDownLatch started = new CountDownLatch(2000);
                for (int i = 0; i < 2000; i++) {
                    ObjectKey key = Stores.key(i);
                    var _ = threads.submit(() -> {
                        started.countDown();
                        return db.delete(key, 3, Metadata.EMPTY);
                    });
                }
                started.await();
                assertThat(threads.submit(() -> Stores.read(db, Stores.key(0))).get())
                        .contains(Stores.content(2));
                stalled.release();
            }
            assertThat(db.counters().tombstoneCount()).isEqualTo(2000);
            assertThat(steps.get()).isLessThan(1000);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInterruptFailsOnlyItsOwnCall(boolean sync) throws IOException {
        try (IndexDb db = Stores.tiny(scratch.path).sync(sync).open()) {
            for (int timestamp = 1; timestamp < 200; timestamp += 2) {
                Thread.currentThread().interrupt();
                try {
                    Stores.put(db, Stores.key(0), timestamp + timestamp / 2 % 2, Metadata.EMPTY);
                } catch (ClosedByInterruptException ownFailure) {
                    assertThat(Thread.currentThread().isInterrupted()).isTrue();
                }
                assertThat(Thread.interrupted()).isTrue();
                assertThat(Stores.put(db, Stores.key(1), timestamp, Metadata.EMPTY))
                        .isTrue();
            }
            assertThat(Stores.audit(db)).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKilledProcessKeepsItsCommitsAndLosesItsLock(boolean sync) throws Exception {
        Process child = child(true, sync).start();
        int acknowledged = 0;
        try (BufferedReader out = child.inputReader()) {
            for (String line; (line = out.readLine()) != null; ) {
                acknowledged = Integer.parseInt(line);
                if (acknowledged == 3000) {
                    assertThatThrownBy(() -> IndexDb.open(scratch.path)).isInstanceOf(StoreLockedException.class);
                    child.toHandle().destroyForcibly();
                }
            }
        }
        assertThat(child.waitFor()).isEqualTo(137);
        try (IndexDb db = IndexDb.open(scratch.path)) {
            for (int timestamp = acknowledged; timestamp > acknowledged - HOT_KEYS + 1; timestamp--) {
                assertThat(Stores.read(db, Stores.key(timestamp % HOT_KEYS))).contains(Stores.content(timestamp));
            }
            assertThat(Stores.audit(db)).allMatch(finding -> finding.kind() == AuditFinding.Kind.ORPHANED);

            // A refusal in this JVM must not drop the lock for others.
            assertThatThrownBy(() -> IndexDb.open(scratch.path)).isInstanceOf(StoreLockedException.class);
            assertThat(child(true, sync).start().getErrorStream())
                    .asString(UTF_8)
                    .contains("StoreLockedException");
        }
    }

    @Test
    void withoutItsFlagOpenNamesIt() throws IOException {
        assertThat(child(false, true).start().getErrorStream())
                .asString(UTF_8)
                .contains("--add-opens java.base/jdk.internal.misc=ALL-UNNAMED");
        assertThat(scratch.path).isEmptyDirectory();
    }

    private ProcessBuilder child(boolean withFlag, boolean sync) {
        return new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                withFlag ? "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED" : "-Dnothing",
                "-cp",
                System.getProperty("java.class.path"),
                Load.class.getName(),
                scratch.path.toString(),
                String.valueOf(sync));
    }

    /** Commits until it is killed, printing each timestamp that was acknowledged. */
    static final class Load {
        private Load() {}

        public static void main(String[] args) throws IOException {
            try (IndexDb db =
                    options(Path.of(args[0]), Boolean.parseBoolean(args[1])).open()) {
                for (int timestamp = 1; timestamp < 1_000_000; timestamp++) {
                    Stores.put(db, Stores.key(timestamp % HOT_KEYS), timestamp, stamped(timestamp));
                    System.out.print(timestamp + "\n");
                }
            }
        }
    }

    @Test
    void aLookupWaitsForNoStepOfACompaction() throws IOException {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        TunedOptions options = options(scratch.path, true);
        options.disk = disk;
        List<Long> seen = new CopyOnWriteArrayList<>();
        try (IndexDb db = options.open()) {
            Stores.put(db, Stores.key(0), 2, Metadata.EMPTY);
            // Each step is held up until another thread has looked the object up.
            disk.hook = () -> {
                FutureTask<Item> lookup =
                        new FutureTask<>(() -> db.lookup(Stores.key(0)).orElseThrow());
                Thread.ofPlatform().daemon().start(lookup);
                try {
                    seen.add(lookup.get(30, TimeUnit.SECONDS).timestamp());
                } catch (InterruptedException | ExecutionException | TimeoutException failure) {
                    throw new AssertionError(failure);
                }
            };
            db.compact();
            disk.hook = () -> {};
        }
        assertThat(seen).hasSizeGreaterThan(5).containsOnly(2L);
    }
}
