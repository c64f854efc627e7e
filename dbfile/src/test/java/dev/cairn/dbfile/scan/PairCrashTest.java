package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.testing.Depth;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whichever step is the last, or fails, the old snapshot and companion are in force together, or the new ones. */
class PairCrashTest extends TreeCase {
    enum Run {
        FIRST_SCAN,
        SCAN,
        SCAN_WITHOUT_COMPANION,
        UPDATE,
        UPDATE_KEEPING_A_COPY,
        UPDATE_WITHOUT_COMPANION;

        boolean writesCompanion() {
            return this != SCAN_WITHOUT_COMPANION && this != UPDATE_WITHOUT_COMPANION;
        }

        boolean isUpdate() {
            return name().startsWith("UPDATE");
        }
    }

    private Path start;
    private int copies;

    @BeforeEach
    void recordAndThenChangeATree() throws IOException {
        Files.createSymbolicLink(root.resolve("link"), Path.of("sound"));
        scan("sound", "victim");
        rot("victim");
        update(defaults().keepCopy(home.resolve("copy")));
        plant("new");
        start = home;
    }

    /** Copies a directory as an ended process would leave it, with temporaries whose maker has gone. */
    private Path copyOf(Path directory) throws IOException {
        Path copy = Files.createDirectory(scratch.resolve("state" + copies++));
        for (String name : Trees.names(directory)) {
            String left =
                    TemporaryNames.isTemporary(name) ? name.substring(0, 16) + "7fffffff" + name.substring(24) : name;
            Files.copy(directory.resolve(name), copy.resolve(left));
        }
        return copy;
    }

    private Path prepare(Run run) throws IOException {
        return run == Run.FIRST_SCAN ? Files.createDirectory(scratch.resolve("state" + copies++)) : copyOf(start);
    }

    private void perform(Run run, Path directory, Disk disk) throws IOException {
        TreeScanner.Builder builder = scanner().companion(run.writesCompanion());
        builder.disk = disk;
        Path db = directory.resolve("db");
        switch (run) {
            case FIRST_SCAN -> builder.build().scan(root, db);
            case SCAN, SCAN_WITHOUT_COMPANION -> builder.build().scanReplacing(root, db);
            case UPDATE, UPDATE_WITHOUT_COMPANION -> builder.build().update(db, defaults());
            case UPDATE_KEEPING_A_COPY -> builder.build().update(db, defaults().keepCopy(directory.resolve("copy")));
        }
    }

    @ParameterizedTest
    @EnumSource
    void killedBeforeAnyStep(Run run) throws IOException {
        Path directory = prepare(run);
        Map<Path, String> states = new TreeMap<>();
        perform(run, directory, new WatchedDisk(step -> states.put(copyOf(directory), step)));
        states.put(directory, "the end");
        Set<Boolean> outcomes = new HashSet<>();
        for (Map.Entry<Path, String> state : states.entrySet()) {
            outcomes.add(assertRecovers(run, state.getKey(), "killed before " + state.getValue()));
        }
        assertThat(outcomes).containsExactlyInAnyOrder(false, true);
    }

    @ParameterizedTest
    @EnumSource
    void anyStepFails(Run run) throws IOException {
        for (int failing = 0; ; failing = Depth.nextStep(failing, 3)) {
            Path directory = prepare(run);
            AtomicInteger toGo = new AtomicInteger(failing);
            StringBuilder failed = new StringBuilder();
            boolean reported = false;
            try {
                perform(run, directory, new WatchedDisk(step -> {
                    if (toGo.getAndDecrement() == 0) {
                        failed.append(step);
                        throw new IOException("no space left");
                    }
                }));
            } catch (IOException expected) {
                reported = true;
            }
            boolean isNew = assertRecovers(run, copyOf(directory), "failed to " + failed);
            assertThat(reported || isNew)
                    .as("silent after a failure to %s", failed)
                    .isTrue();
            if (failed.isEmpty()) {
                assertThat(reported).isFalse();
                return;
            }
        }
    }

    /** Returns whether the new snapshot was in force. */
    private boolean assertRecovers(Run run, Path directory, String when) throws IOException {
        Path db = directory.resolve("db");
        boolean isNew = false;
        if (run == Run.FIRST_SCAN && Files.notExists(db)) {
            perform(run, directory, Disk.system());
        } else {
            isNew = Fixtures.entries(db).size() == 5;
            assertPair(db, !isNew || run.writesCompanion(), when);
        }
        if (run != Run.FIRST_SCAN) {
            assertPair(directory.resolve("copy"), true, when);
        }
        boolean knowsOfRot = run.isUpdate() || (!isNew && run != Run.FIRST_SCAN);
        List<String> expected = knowsOfRot ? List.of("CORRUPT victim") : List.of();
        assertThat(Trees.verify(db, root)).as(when).isEqualTo(expected);

        perform(Run.UPDATE_KEEPING_A_COPY, directory, Disk.system());
        assertPair(db, true, when);
        assertThat(Trees.verify(db, root)).as(when).isEqualTo(expected);
        assertThat(Trees.names(directory))
                .as(when)
                .contains("db", "db.meta")
                .isSubsetOf("db", "db.meta", "copy", "copy.meta");
        return isNew;
    }

    private static void assertPair(Path db, boolean hasCompanion, String when) throws IOException {
        try (Snapshot snapshot = Snapshot.open(db)) {
            snapshot.check();
            assertThat(snapshot.companionProblem()).as(when).isEmpty();
            assertThat(snapshot.companion().isPresent()).as(when).isEqualTo(hasCompanion);
        }
    }

    @Test
    void twoUpdatesAtOnceNeverShowAReaderAMixedPair() throws Exception {
        try (ExecutorService threads = Executors.newFixedThreadPool(2)) {
            List<Future<?>> writers = new ArrayList<>();
            for (int i = 0; i < 2; i++) {
                writers.add(threads.submit(() -> {
                    for (int published = 0; published < 15; ) {
                        try {
                            TreeScanner.builder().build().update(file, defaults());
                            published++;
                        } catch (FileSystemException overtaken) {
                            assertThat(overtaken).hasMessageContaining("another program has replaced it");
                        }
                    }
                    return null;
                }));
            }
            while (!writers.stream().allMatch(Future::isDone)) {
                assertPair(file, true, "during the updates");
            }
            for (Future<?> writer : writers) {
                writer.get();
            }
        }
        assertThat(verify()).containsExactly("CORRUPT victim");
        assertThat(Trees.names(home)).containsExactly("copy", "copy.meta", "db", "db.meta");
    }
}
