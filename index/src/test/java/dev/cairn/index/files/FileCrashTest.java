package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.testing.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Whatever step is cut off or fails, every item is found by its ID, wholly as before or wholly as after. The database
 * is {@code home/db}; {@code out} is outside it on the same file system, and {@code far} on another.
 */
class FileCrashTest {
    // Slots that a fresh scan would never choose, so that a lost ID shows.
    private static final ItemId FOLDER = withIndex("folder", 7);
    private static final ItemId FILE = withIndex("file.txt", 8);

    private static final String OLD = "old".repeat(100);
    private static final List<String> PLACES = List.of("home", "out", "far");

    enum Operation {
        CREATE,
        OVERWRITE,
        RENAME,
        MOVE,
        MOVE_ACROSS_FILE_SYSTEMS,
        DELETE_FILE,
        DELETE_FOLDER,
        IMPORT,
        EXPORT_COPY,
        EXPORT_MOVE,
        EXPORT_ACROSS_FILE_SYSTEMS,
        MIGRATE,
        MIGRATE_ACROSS_FILE_SYSTEMS;

        void run(FileDatabase db, Path top) throws IOException {
            switch (this) {
                case CREATE -> db.writeNew(id("new.txt"), FOLDER);
                case OVERWRITE -> db.overwriteExisting(FILE, "new".repeat(100).getBytes(UTF_8));
                case RENAME -> db.rename(FILE, "renamed.txt");
                case MOVE -> db.migrateItem(FOLDER, id("near"));
                case MOVE_ACROSS_FILE_SYSTEMS -> db.migrateItem(FOLDER, id("mounted"));
                case DELETE_FILE -> db.delete(FILE, false);
                case DELETE_FOLDER -> db.delete(FOLDER, true);
                case IMPORT -> db.importItem(top.resolve("gift"), FOLDER);
                case EXPORT_COPY -> db.exportItem(FOLDER, top.resolve("far"), ExportMode.COPY);
                case EXPORT_MOVE -> db.exportItem(FOLDER, top.resolve("out"), ExportMode.MOVE);
                case EXPORT_ACROSS_FILE_SYSTEMS -> db.exportItem(FOLDER, top.resolve("far"), ExportMode.MOVE);
                case MIGRATE -> db.migrateDatabase(top.resolve("out"));
                case MIGRATE_ACROSS_FILE_SYSTEMS -> db.migrateDatabase(top.resolve("far"));
            }
        }

        boolean copiesAndDeletes() {
            return name().endsWith("ACROSS_FILE_SYSTEMS");
        }
    }

    /** A database on a simulated disk. */
    private static final class Rig implements AutoCloseable {
        final Scratch scratch = new Scratch();
        final Path top = scratch.path;
        final SimulatedDisk disk;
        final FileDatabase db;

        Rig(Operation operation) throws IOException {
            for (String directory : List.of("home", "out", "far", "gift", "gift/inner")) {
                Files.createDirectory(top.resolve(directory));
            }
            Files.writeString(top.resolve("gift/one"), "one");
            Files.writeString(top.resolve("gift/inner/two"), "two");
            disk = new SimulatedDisk(top);
            disk.mountPoint = top.resolve(operation == Operation.MOVE_ACROSS_FILE_SYSTEMS ? "home/db/mounted" : "far");
            db = new FileDatabase(disk, top.resolve("home/db"));
            for (ItemId directory : List.of(id("near"), id("mounted"), FOLDER)) {
                db.writeNew(directory, databaseId());
            }
            db.overwriteExisting(db.writeNew(FILE, FOLDER), OLD.getBytes(UTF_8));
        }

        /** Fails a number of steps in a row, from a chosen one. The counter stays positive if that step never came. */
        AtomicInteger failFrom(int step, int count) {
            AtomicInteger untilFailure = new AtomicInteger(step);
            disk.hook = () -> {
                int left = untilFailure.decrementAndGet();
                if (left <= 0 && left > -count) {
                    throw new IOException("simulated failure");
                }
            };
            return untilFailure;
        }

        Map<String, String> state() throws IOException {
            Map<String, String> state = exported(top);
            addItems(db, top, state);
            return state;
        }

        @Override
        public void close() throws IOException {
            try (scratch) {
                db.close();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPowerCutAtAnyStep(Operation operation) throws IOException {
        Random random = new Random(1);
        List<Map<String, String>> found = new ArrayList<>();
        try (Rig rig = new Rig(operation)) {
            Map<String, String> before = rig.state();
            int cutsPerStep = operation.copiesAndDeletes() ? 3 : 8;
            rig.disk.hook = () -> {
                for (int i = 0; i < cutsPerStep; i++) {
                    found.add(afterPowerCut(rig.disk, random));
                }
            };
            operation.run(rig.db, rig.top);
            rig.disk.hook = () -> {};
            Map<String, String> after = rig.state();
            assertThat(after).isNotEqualTo(before);
            assertThat(found).contains(before);
            if (operation.copiesAndDeletes()) {
                found.removeIf(withBothCopies(operation, before, after)::equals);
            }
            assertThat(found).isSubsetOf(before, after);
            for (int i = 0; i < 5; i++) {
                assertThat(afterPowerCut(rig.disk, random)).isEqualTo(after);
            }
        }
    }

    /** Between publishing its copy and deleting the original, a move has both, and each is whole. */
    private static Map<String, String> withBothCopies(
            Operation operation, Map<String, String> before, Map<String, String> after) {
        Map<String, String> both = new TreeMap<>(after);
        both.putAll(before);
        if (operation == Operation.MOVE_ACROSS_FILE_SYSTEMS) {
            both.put("home/db/mounted/folder", "folder[0] ");
            both.put("home/db/mounted/folder/file.txt", "file.txt[0] " + OLD);
        }
        return both;
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatFailsHasChangedNothingOrSaysThatItHas(Operation operation) throws IOException {
        Map<String, String> after;
        try (Rig rig = new Rig(operation)) {
            operation.run(rig.db, rig.top);
            after = rig.state();
        }
        // Two failures in a row defeat the undoing as well.
        for (int count = 1; count <= 2; count++) {
            for (int step = 1; failAt(operation, step, count, after); step = Depth.nextStep(step, 5)) {
                assertThat(step).isLessThan(200);
            }
        }
    }

    /** Returns whether the operation has that many steps. */
    private static boolean failAt(Operation operation, int step, int count, Map<String, String> after)
            throws IOException {
        try (Rig rig = new Rig(operation)) {
            Map<String, String> expected = rig.state();
            AtomicInteger untilFailure = rig.failFrom(step, count);
            boolean leftACopy = false;
            try {
                operation.run(rig.db, rig.top);
                expected = after;
            } catch (UnconfirmedChangeException tookEffect) {
                expected = after;
            } catch (IOException failure) {
                leftACopy = failure.getMessage().contains("a copy is left");
                assertThat(leftACopy ? failure.getCause() : failure).hasMessageContaining("simulated failure");
            }
            rig.disk.hook = () -> {};
            String where = count + " failures from step " + step;
            if (!leftACopy) {
                assertThat(rig.state()).as(where).isEqualTo(expected);
            }
            assertLaterWritesAreKept(rig, leftACopy ? withBothCopies(operation, expected, after) : expected, where);
            return untilFailure.get() <= 0;
        }
    }

    private static void assertLaterWritesAreKept(Rig rig, Map<String, String> state, String where) throws IOException {
        Map<String, String> expected = new TreeMap<>(state);
        try {
            ItemId later = rig.db.writeNew(withIndex("later.txt", 9), databaseId());
            expected.put(rig.top.relativize(rig.db.locateAbsolute(later)).toString(), later + " ");
        } catch (IOException refusal) {
            assertThat(refusal).as(where).hasMessageContaining("until it is reopened");
        }
        rig.db.close();
        assertThat(reopened(rig.top)).as(where).isEqualTo(expected);
    }

    @Test
    void anOpeningThatCannotLogWhatIsNewStillReads() throws IOException {
        int readOnlyOpenings = 0;
        AtomicInteger untilFailure = new AtomicInteger();
        for (int step = 1; untilFailure.get() <= 0; step++) {
            try (Rig rig = new Rig(Operation.CREATE)) {
                rig.db.close();
                rig.disk.create(rig.top.resolve("home/db/new")).close();
                untilFailure = rig.failFrom(step, 1);
                try (FileDatabase db = new FileDatabase(rig.disk, rig.top.resolve("home/db"))) {
                    rig.disk.hook = () -> {};
                    assertThat(db.readExisting(FILE)).hasSize(300);
                    assertThat(db.readExisting(id("new"))).isEmpty();
                    db.rename(FOLDER, "renamed");
                } catch (IOException failure) {
                    readOnlyOpenings += failure.getMessage().contains("until it is reopened") ? 1 : 0;
                }
                assertThat(reopened(rig.top)).containsValue(FILE + " " + OLD);
            }
        }
        assertThat(readOnlyOpenings).isPositive();
    }

    @Test
    void aFullDiskTakesDeletionsAndCatchesUpAfterwards() throws IOException {
        try (Rig rig = new Rig(Operation.CREATE)) {
            rig.disk.full = true;
            assertThatIOException().isThrownBy(() -> rig.db.createFile("more", FOLDER));
            assertThat(rig.top.resolve("home/db/folder/more")).doesNotExist();
            rig.db.delete(FILE, false);
            rig.disk.full = false;
            rig.db.writeNew(FILE, id("near"));
            rig.db.close();
            try (FileDatabase db = FileDatabase.open(rig.top.resolve("home/db"), FileDatabaseOption.WITHOUT_SCAN)) {
                assertThat(db.locateRelative(FILE)).hasToString("near/file.txt");
            }
        }
    }

    private static Map<String, String> afterPowerCut(SimulatedDisk disk, Random random) throws IOException {
        try (Scratch image = new Scratch()) {
            disk.cutPower(image.path, random);
            return reopened(image.path);
        }
    }

    /** Opens each database that there is, as a new process would. */
    private static Map<String, String> reopened(Path top) throws IOException {
        disownTemporaries(top);
        Map<String, String> state = exported(top);
        for (String place : PLACES) {
            if (Files.exists(top.resolve(place + "/db"))) {
                try (FileDatabase db = FileDatabase.open(top.resolve(place + "/db"))) {
                    addItems(db, top, state);
                }
                assertThat(temporariesIn(top.resolve(place + "/db"))).isEmpty();
            }
        }
        return state;
    }

    private static void disownTemporaries(Path top) throws IOException {
        for (Path temporary : temporariesIn(top)) {
            Disk.system().replace(temporary, TemporaryNames.discardedBeside(temporary));
        }
    }

    private static List<Path> temporariesIn(Path top) throws IOException {
        try (Stream<Path> files = Files.walk(top)) {
            return files.filter(file ->
                            TemporaryNames.isTemporary(file.getFileName().toString()))
                    .sorted(Comparator.reverseOrder())
                    .toList();
        }
    }

    private static void addItems(FileDatabase db, Path top, Map<String, String> state) throws IOException {
        for (ItemId id : db.getAll(false)) {
            Path path = db.locateAbsolute(id);
            state.put(top.relativize(path).toString(), id + " " + content(path));
        }
    }

    private static Map<String, String> exported(Path top) throws IOException {
        Map<String, String> state = new TreeMap<>();
        for (String path : List.of("out/folder", "out/folder/file.txt", "far/folder", "far/folder/file.txt")) {
            if (Files.exists(top.resolve(path))) {
                state.put(path, content(top.resolve(path)));
            }
        }
        return state;
    }

    private static String content(Path path) throws IOException {
        return Files.isDirectory(path) ? "" : Files.readString(path);
    }
}
