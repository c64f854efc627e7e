package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.testing.Depth;
import dev.cairn.testing.Depth.ThoroughOnly;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the fault model in docs/indexdb.md. */
class CrashSimulationTest {
    private static final int OPERATIONS = 20;

    @ParameterizedTest
    @CsvSource("1, true")
    void noPowerCutAtAnyStepLosesWhatWasDurable(long seed, boolean sync) throws IOException {
        assertThat(cutAtEveryStep(seed, sync, "nothing")).isGreaterThan(150);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "2, true", "3, true", "2, false"})
    @ThoroughOnly
    void noPowerCutAtAnyStepOfOtherWorkloadsLosesWhatWasDurable(long seed, boolean sync) throws IOException {
        noPowerCutAtAnyStepLosesWhatWasDurable(seed, sync);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {".*/[0-9a-f]{8}\\.log", ".*/tmp/cairn-.*", ".*/index\\.db\\.dir\\...", ".*/db/log", ".*\\.tmp"})
    void theSimulationNoticesEachKindOfSyncBeingTakenOut(String unsyncedPaths) {
        assertThatThrownBy(() -> cutAtEveryStep(1, true, unsyncedPaths)).hasMessageContaining("after a power cut");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noPowerCutAtAnyStepOfBatchesAndCheckpointsLosesWhatWasDurable(boolean sync) throws IOException {
        for (long seed = 1; seed <= Depth.quickOrThorough(1, 3); seed++) {
            try (CrashWorkload run = new CrashWorkload(seed, sync)) {
                run.batchesAndCheckpoints = true;
                run.disk.hook = run::checkPowerCut;
                run.runOneOpening(OPERATIONS, () -> {});
                run.runOneOpening(OPERATIONS / 2, () -> {});
                run.requireNoViolation();
                assertThat(run.failures).isZero();
                assertThat(run.checkedCheckpoints).isGreaterThan(20);
            }
        }
    }

    private static int cutAtEveryStep(long seed, boolean sync, String unsyncedPaths) throws IOException {
        AtomicInteger steps = new AtomicInteger();
        try (CrashWorkload run = new CrashWorkload(seed, sync)) {
            run.disk.ignoredSyncs = path -> path.toString().matches(unsyncedPaths);
            run.disk.hook = () -> {
                steps.incrementAndGet();
                run.checkPowerCut();
            };
            run.runOneOpening(OPERATIONS, () -> {});
            run.runOneOpening(OPERATIONS, () -> {});
            run.checkPowerCut();
            run.requireNoViolation();
            assertThat(run.failures).isZero();
        }
        return steps.get();
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void noFailedCallAtAnyStepLosesAnAcknowledgedCommit() throws IOException {
        failAtEveryStep(false, OPERATIONS, 14);
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void noFailedCallAtAnyStepOfBatchesAndCheckpointsLosesAnAcknowledgedCommit() throws IOException {
        failAtEveryStep(true, OPERATIONS / 2, 20);
    }

    private static void failAtEveryStep(boolean batchesAndCheckpoints, int operations, int quickGap)
            throws IOException {
        int reported = 0;
        int tried = 0;
        for (int failing = 1; ; failing = Depth.nextStep(failing, quickGap)) {
            tried++;
            AtomicInteger untilFailure = new AtomicInteger(failing);
            try (CrashWorkload run = new CrashWorkload(4, true)) {
                run.batchesAndCheckpoints = batchesAndCheckpoints;
                run.disk.failedWritesComplete = failing % 2 == 0;
                run.disk.hook = () -> {
                    if (untilFailure.decrementAndGet() == 0) {
                        throw new IOException("simulated failure");
                    }
                };
                for (int opening = 0; opening < 2 && untilFailure.get() > 0; opening++) {
                    run.runOneOpening(operations, cutsAfterTheFault(run, untilFailure));
                }
                run.checkPowerCut();
                run.requireNoViolation();
                // Whatever failed, the files as they are must open too.
                run.check(run.scratch.path);
                reported += run.failures;
            }
            if (untilFailure.get() > 0) {
                assertThat(reported).isGreaterThan(tried / 2);
                return;
            }
        }
    }

    /** Cuts the power after the operation that met the fault, and after the next. */
    private static Runnable cutsAfterTheFault(CrashWorkload run, AtomicInteger untilFault) {
        AtomicInteger left = new AtomicInteger(2);
        return () -> {
            if (untilFault.get() <= 0 && left.getAndDecrement() > 0) {
                run.checkPowerCut();
            }
        };
    }

    /** What a killed process did not sync is still in the cache, so the next opening sees it, and must make it durable. */
    @ParameterizedTest
    @CsvSource({"true, false, 4", "false, false, 4", "true, true, 25", "false, true, 25"})
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void noKillAtAnyStepFollowedByAPowerCutLosesWhatWasDurable(
            boolean sync, boolean batchesAndCheckpoints, int quickGap) throws IOException {
        for (int fatal = 1; ; fatal = Depth.nextStep(fatal, quickGap)) {
            AtomicInteger untilKill = new AtomicInteger(fatal);
            try (CrashWorkload run = new CrashWorkload(5, sync)) {
                run.batchesAndCheckpoints = batchesAndCheckpoints;
                run.disk.hook = () -> run.disk.killed = untilKill.decrementAndGet() == 0;
                run.runOneOpening(OPERATIONS, () -> {});
                if (!run.disk.killed) {
                    assertThat(fatal).isGreaterThan(80);
                    return;
                }
                run.disk.killed = false;
                run.failures = 0;
                run.runOneOpening(2, run::checkPowerCut);
                run.requireNoViolation();
                assertThat(run.failures).isZero();
            }
        }
    }

    @Test
    void noPowerCutAmongConcurrentCommitsAndCompactionsLosesAnAcknowledgedOne() throws Exception {
        int writers = 4;
        AtomicLongArray acknowledged = new AtomicLongArray(writers);
        AtomicInteger steps = new AtomicInteger();
        List<Throwable> violations = new ArrayList<>();
        Random cuts = new Random(1);
        try (Scratch scratch = new Scratch()) {
            SimulatedDisk disk = new SimulatedDisk(scratch.path);
            TunedOptions options = Stores.simulated(scratch.path, disk);
            options.worksInBackground = true;
            try (IndexDb db = options.open();
                    ExecutorService threads = Executors.newFixedThreadPool(writers)) {
                disk.hook = () -> {
                    if (steps.incrementAndGet() % 5 == 0) {
                        checkCut(disk, cuts, acknowledged, violations);
                    }
                };
                List<Future<?>> tasks = new ArrayList<>();
                for (int i = 0; i < writers; i++) {
                    int writer = i;
                    tasks.add(threads.submit(() -> {
                        for (int timestamp = 1; timestamp <= 40; timestamp++) {
                            Stores.put(db, Stores.key(writer), timestamp, Metadata.EMPTY);
                            acknowledged.set(writer, timestamp);
                        }
                        return null;
                    }));
                }
                for (Future<?> task : tasks) {
                    task.get();
                }
            }
        }
        assertThat(violations).isEmpty();
        assertThat(steps.get()).isGreaterThan(500);
    }

    private static synchronized void checkCut(
            SimulatedDisk disk, Random cuts, AtomicLongArray acknowledged, List<Throwable> violations) {
        long[] atLeast = new long[acknowledged.length()];
        Arrays.setAll(atLeast, acknowledged::get);
        try (Scratch image = new Scratch()) {
            disk.cutPower(image.path, cuts);
            try (IndexDb db = Stores.tiny(image.path).readOnly(true).open()) {
                for (int writer = 0; writer < atLeast.length; writer++) {
                    long found =
                            db.lookup(Stores.key(writer)).map(Item::timestamp).orElse(0L);
                    assertThat(found).isGreaterThanOrEqualTo(atLeast[writer]);
                    assertThat(Stores.read(db, Stores.key(writer)).orElse(Stores.content(0)))
                            .isEqualTo(Stores.content(found));
                }
            }
        } catch (IOException | AssertionError violation) {
            violations.add(violation);
        }
    }
}
