package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever step is cut off or fails, every item is found by its ID, wholly as before or wholly as after. */
class FileCrashTest {
    // Slots that a fresh scan would never choose, so that a lost ID shows.
    private static final ItemId FOLDER = withIndex("folder", 7);
    private static final ItemId FILE = withIndex("file.txt", 8);

    enum Operation {
        OVERWRITE,
        RENAME,
        MOVE,
        MOVE_ACROSS_FILE_SYSTEMS;

        void run(FileDatabase db) throws IOException {
            switch (this) {
                case OVERWRITE -> db.overwriteExisting(FILE, "new".repeat(100).getBytes(UTF_8));
                case RENAME -> db.rename(FILE, "renamed.txt");
                case MOVE -> db.migrateItem(FOLDER, id("near"));
                case MOVE_ACROSS_FILE_SYSTEMS -> db.migrateItem(FOLDER, id("mounted"));
            }
        }
    }

    private static FileDatabase prepare(SimulatedDisk disk, Path parent) throws IOException {
        disk.mountPoint = parent.resolve("db/mounted");
        FileDatabase db = new FileDatabase(disk, parent.resolve("db"));
        for (ItemId directory : List.of(id("near"), id("mounted"), FOLDER)) {
            db.writeNew(directory, databaseId());
        }
        db.overwriteExisting(db.writeNew(FILE, FOLDER), "old".repeat(100).getBytes(UTF_8));
        return db;
    }

    @ParameterizedTest
    @EnumSource
    void aPowerCutAtAnyStep(Operation operation) throws IOException {
        Random random = new Random(1);
        List<Map<ItemId, String>> found = new ArrayList<>();
        try (Scratch scratch = new Scratch()) {
            SimulatedDisk disk = new SimulatedDisk(scratch.path);
            try (FileDatabase db = prepare(disk, scratch.path)) {
                Map<ItemId, String> before = state(db);
                disk.hook = () -> {
                    for (int i = 0; i < 10; i++) {
                        found.add(afterPowerCut(disk, random));
                    }
                };
                operation.run(db);
                disk.hook = () -> {};
                assertThat(found).containsOnly(before, state(db));
                for (int i = 0; i < 10; i++) {
                    assertThat(afterPowerCut(disk, random)).isEqualTo(state(db));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFailureAtAnyStep(Operation operation) throws IOException {
        List<Map<ItemId, String>> found = new ArrayList<>();
        Map<ItemId, String> before = Map.of();
        AtomicInteger untilFailure = new AtomicInteger();
        for (int failing = 1; untilFailure.get() <= 0; failing++) {
            try (Scratch scratch = new Scratch()) {
                SimulatedDisk disk = new SimulatedDisk(scratch.path);
                try (FileDatabase db = prepare(disk, scratch.path)) {
                    before = state(db);
                    untilFailure.set(failing);
                    disk.hook = () -> {
                        if (untilFailure.decrementAndGet() == 0) {
                            throw new IOException("simulated failure");
                        }
                    };
                    try {
                        operation.run(db);
                    } catch (IOException failure) {
                        assertThat(failure).hasMessageContaining("simulated failure");
                    }
                    disk.hook = () -> {};
                    found.add(state(db));
                }
                found.add(reopened(scratch.path));
            }
        }
        assertThat(found).containsOnly(before, found.getLast());
        assertThat(found.getLast()).isNotEqualTo(before);
    }

    @Test
    void anOpeningThatCannotLogWhatIsNewStillReads() throws IOException {
        int readOnlyOpenings = 0;
        AtomicInteger untilFailure = new AtomicInteger();
        for (int failing = 1; untilFailure.get() <= 0; failing++) {
            try (Scratch scratch = new Scratch()) {
                SimulatedDisk disk = new SimulatedDisk(scratch.path);
                prepare(disk, scratch.path).close();
                disk.create(scratch.path.resolve("db/new")).close();
                untilFailure.set(failing);
                disk.hook = () -> {
                    if (untilFailure.decrementAndGet() == 0) {
                        throw new IOException("simulated failure");
                    }
                };
                try (FileDatabase db = new FileDatabase(disk, scratch.path.resolve("db"))) {
                    disk.hook = () -> {};
                    assertThat(db.readExisting(FILE)).hasSize(300);
                    assertThat(db.readExisting(id("new"))).isEmpty();
                    db.rename(FOLDER, "renamed");
                } catch (IOException failure) {
                    readOnlyOpenings += failure.getMessage().contains("until it is reopened") ? 1 : 0;
                }
                assertThat(reopened(scratch.path)).containsKey(FILE);
            }
        }
        assertThat(readOnlyOpenings).isPositive();
    }

    private static Map<ItemId, String> afterPowerCut(SimulatedDisk disk, Random random) throws IOException {
        try (Scratch image = new Scratch()) {
            disk.cutPower(image.path, random);
            return reopened(image.path);
        }
    }

    private static Map<ItemId, String> reopened(Path parent) throws IOException {
        try (FileDatabase db = FileDatabase.createDatabase(parent, "db")) {
            return state(db);
        }
    }

    /** Leaves out slot 0, where a move between file systems that was cut short may have left a whole second copy. */
    private static Map<ItemId, String> state(FileDatabase db) throws IOException {
        Map<ItemId, String> state = new TreeMap<>();
        for (ItemId id : db.getAll(false)) {
            Path path = db.locateAbsolute(id);
            if (id.index() > 0) {
                state.put(id, db.locateRelative(id) + (Files.isDirectory(path) ? "/" : " " + Files.readString(path)));
            }
        }
        return state;
    }
}
