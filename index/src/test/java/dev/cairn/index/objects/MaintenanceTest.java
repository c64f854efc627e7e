package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;

import dev.cairn.index.Damage;
import dev.cairn.index.SimulatedDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;

/** What an operator sees of a store, and tidies in it. */
class MaintenanceTest extends StoreCase {
    @Test
    void aFailedLogShowsInTheStoreAndToAViewUntilItIsReopened() throws IOException {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        try (IndexDb db = optionsOn(disk).open();
                IndexDb view = view()) {
            db.delete(KEY, 1, Metadata.EMPTY);
            assertThat(view.health().isHealthy()).isTrue();
            // The record, and then its sync.
            AtomicInteger stepsLeft = new AtomicInteger(2);
            disk.hook = () -> {
                if (stepsLeft.decrementAndGet() == 0) {
                    throw new IOException("Input/output error");
                }
            };
            assertThatThrownBy(() -> db.delete(KEY, 2, Metadata.EMPTY)).isInstanceOf(IOException.class);
            assertThat(db.health().logFailure()).contains("Input/output error");
            assertThat(view.health()).isEqualTo(db.health());
        }
        open().close();
        try (IndexDb view = view()) {
            assertThat(view.health().isHealthy()).isTrue();
        }
    }

    @Test
    void aStuckCompactionShowsUntilOneSucceeds() throws IOException {
        try (IndexDb db = open();
                IndexDb view = view()) {
            Path inTheWay = Files.createDirectory(directory.resolve("db/log/00000002.log"));
            assertThatThrownBy(db::compact).isInstanceOf(IOException.class);
            assertThat(view.health().compactionFailure().orElseThrow()).endsWith("00000002.log: not a regular file");
            assertThat(view.health()).isEqualTo(db.health());
            Files.delete(inTheWay);
            db.compact();
            assertThat(view.health().isHealthy()).isTrue();
        }
    }

    @Test
    void contentThatAReadFindsCorruptCountsUntilItIsReplaced() throws IOException {
        try (IndexDb db = open();
                IndexDb view = view()) {
            Stores.put(db, KEY, 1, headers(1));
            Damage.flip(fileOf(db, KEY), 0, 0);
            assertThatThrownBy(() -> Stores.read(db, KEY)).isInstanceOf(CorruptContentException.class);
            db.updateMetadata(KEY, headers(2));
            db.compact();
            assertThat(db.damagedKeys()).containsExactly(KEY);
            assertThat(view.health().damagedKeyCount()).isEqualTo(1);
            Stores.put(db, KEY, 3, headers(3));
            assertThat(view.health().isHealthy()).isTrue();
        }
    }

    @Test
    void syncsAndCompactionsAreFlightRecorderEvents() throws IOException {
        Path dump = scratch.path.resolve("events.jfr");
        long liveBytes;
        try (IndexDb db = open();
                Recording recording = new Recording()) {
            recording.start();
            Stores.put(db, KEY, 1, headers(1));
            db.compact();
            liveBytes = db.counters().liveBytes();
            recording.dump(dump);
        }
        List<RecordedEvent> events = RecordingFile.readAllEvents(dump);
        assertThat(events.stream()
                        .filter(event -> event.getEventType().getName().equals("dev.cairn.Sync")))
                .extracting(event -> event.getString("path"))
                .anyMatch(path -> path.endsWith("00000001.log"))
                .anyMatch(path -> path.contains("/tmp/cairn-"))
                .anyMatch(path -> path.endsWith("index.db.dir.01"));
        assertThat(events.stream()
                        .filter(event -> event.getEventType().getName().equals("dev.cairn.Compaction")))
                .extracting(event -> event.getLong("copiedBytes"))
                .containsExactly(liveBytes);
    }

    @Test
    void onlyOrphansOfOurOwnNamingAreRemoved() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
            Path file = fileOf(db, KEY);
            Path orphan = Files.copy(file, Path.of(file.toString().replaceFirst("1$", "2")));
            Path foreign = Files.copy(file, file.resolveSibling("notes.txt"));
            List<Path> removed = new ArrayList<>();
            db.removeOrphans(removed::add);
            assertThat(removed).containsExactly(orphan);
            assertThat(Damage.files(directory.resolve("objects"), "")).containsExactly(file, foreign);
        }
    }

    @Test
    void whatRootAddsToAnotherUsersStoreIsThatUsers() throws IOException {
        assumeThat(System.getProperty("user.name")).isEqualTo("root");
        open().close();
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.toList()) {
                Files.setAttribute(file, "unix:uid", 4321);
            }
        }
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
            db.compact();
        }
        options("store").salvage();
        options("store").backup(scratch.path.resolve("backup"), _ -> {});
        open("backup").close();
        try (Stream<Path> files = Files.walk(scratch.path).skip(1)) {
            assertThat(files)
                    .allSatisfy(file -> assertThat(Files.getAttribute(file, "unix:uid"))
                            .as("%s", file)
                            .isEqualTo(4321));
        }
    }
}
