package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the fault model in docs/indexdb.md. */
class CrashSimulationTest {
    private static final int KEYS = 5;
    private static final int OPERATIONS = 40;
    private static final String ABSENT = "absent";

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void noPowerCutAtAnyStepLosesAnAcknowledgedCommit(long seed) throws IOException {
        assertThat(cutAtEveryStep(seed, "nothing")).isGreaterThan(150);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {".*/[0-9a-f]{8}\\.log", ".*/tmp/cairn-.*", ".*/index\\.db\\.dir\\...", ".*/db/log", ".*\\.tmp"})
    void theSimulationNoticesEachKindOfSyncBeingTakenOut(String unsyncedPaths) {
        assertThatThrownBy(() -> cutAtEveryStep(1, unsyncedPaths)).hasMessageContaining("after a power cut");
    }

    private static int cutAtEveryStep(long seed, String unsyncedPaths) throws IOException {
        AtomicInteger steps = new AtomicInteger();
        try (Run run = new Run(seed)) {
            run.disk.ignoredSyncs = path -> path.toString().matches(unsyncedPaths);
            run.disk.hook = () -> {
                steps.incrementAndGet();
                run.checkPowerCut();
            };
            run.work();
            assertThat(run.failures).isZero();
        }
        return steps.get();
    }

    @Test
    void noFailedCallAtAnyStepLosesAnAcknowledgedCommit() throws IOException {
        int reported = 0;
        for (int failing = 1; ; failing++) {
            AtomicInteger untilFailure = new AtomicInteger(failing);
            try (Run run = new Run(4)) {
                run.disk.hook = () -> {
                    if (untilFailure.decrementAndGet() == 0) {
                        throw new IOException("simulated failure");
                    }
                };
                run.work();
                reported += run.failures;
            }
            if (untilFailure.get() > 0) {
                assertThat(reported).isGreaterThan(failing / 2);
                return;
            }
        }
    }

    /** A workload, with the states that each key may be found in. */
    private static final class Run implements AutoCloseable {
        final Scratch scratch = new Scratch();
        final SimulatedDisk disk = new SimulatedDisk(scratch.path);
        final Random random;
        final Random cuts;
        final Map<ObjectKey, List<String>> allowed = new HashMap<>();
        final List<Throwable> violations = new ArrayList<>();
        int failures;

        Run(long seed) throws IOException {
            random = new Random(seed);
            cuts = new Random(~seed);
            for (int i = 0; i < KEYS; i++) {
                allowed.put(Stores.key(i), new ArrayList<>(List.of(ABSENT)));
            }
        }

        void work() throws IOException {
            IndexDbOptions options = Stores.tiny(scratch.path);
            options.disk = disk;
            options.compactInBackground = false;
            for (int timestamp = 1; timestamp <= OPERATIONS && failures == 0; ) {
                try (IndexDb db = IndexDb.open(options)) {
                    for (int end = timestamp + OPERATIONS / 2; timestamp < end; timestamp++) {
                        operate(db, timestamp);
                    }
                } catch (IOException failure) {
                    failures++;
                }
                checkPowerCut();
            }
            if (failures > 0) {
                // Whatever failed, the files as they are must open too.
                check(scratch.path);
            }
            if (!violations.isEmpty()) {
                throw new AssertionError("after a power cut", violations.getFirst());
            }
        }

        private void operate(IndexDb db, long timestamp) throws IOException {
            ObjectKey key = Stores.key(random.nextInt(KEYS));
            String before = state(db, key);
            List<String> states = allowed.get(key);
            int choice = random.nextInt(10);
            try {
                if (choice == 0) {
                    db.compact();
                    return;
                } else if (choice == 1) {
                    states.add(ABSENT);
                    if (!db.remove(key, timestamp)) {
                        return;
                    }
                } else if (choice == 2) {
                    states.add("deleted at " + timestamp);
                    db.delete(key, timestamp, Metadata.EMPTY);
                } else {
                    states.add(Stores.content(timestamp));
                    Stores.put(db, key, timestamp, Metadata.of(Map.of("padding", "x".repeat(100))));
                }
                states.subList(0, states.size() - 1).clear();
            } catch (IOException failure) {
                failures++;
                assertThat(state(db, key)).as("the previous version").isEqualTo(before);
            }
        }

        private static String state(IndexDb db, ObjectKey key) throws IOException {
            return Stores.read(db, key)
                    .orElse(db.lookup(key)
                            .map(item -> "deleted at " + item.timestamp())
                            .orElse(ABSENT));
        }

        void checkPowerCut() {
            try (Scratch image = new Scratch()) {
                if (violations.isEmpty()) {
                    disk.cutPower(image.path, cuts);
                    check(image.path);
                }
            } catch (IOException | AssertionError violation) {
                violations.add(violation);
            }
        }

        private void check(Path directory) throws IOException {
            try (IndexDb db = IndexDb.open(Stores.tiny(directory).sync(false))) {
                for (Map.Entry<ObjectKey, List<String>> key : allowed.entrySet()) {
                    assertThat(state(db, key.getKey())).isIn(key.getValue());
                }
                assertThat(directory.resolve("tmp")).isEmptyDirectory();
            }
        }

        @Override
        public void close() throws IOException {
            scratch.close();
        }
    }
}
