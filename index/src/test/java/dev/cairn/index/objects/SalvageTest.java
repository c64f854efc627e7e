package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SalvageTest extends StoreCase {
    private List<ObjectKey> salvage(TunedOptions options) throws IOException {
        try (Stream<ObjectKey> keys = options.salvage().rolledBackKeys()) {
            return keys.toList();
        }
    }

    private void padToOffset(IndexDb db, int number, long offset) throws IOException {
        for (int timestamp = 1; db.counters().liveBytes() + db.counters().deadBytes() < offset; timestamp++) {
            db.delete(numbered(number), timestamp, Metadata.EMPTY);
        }
    }

    /** Keys 1 to 4 are put in the first sector. In the second, 1 is deleted, 2 is removed and 3 is put again. */
    private SimulatedDisk writeWithABadSecondSector() throws IOException {
        try (IndexDb db = open()) {
            for (int number = 1; number <= 4; number++) {
                Stores.put(db, numbered(number), 2, Metadata.EMPTY);
            }
            padToOffset(db, 5, 4200);
            db.delete(numbered(1), 4, Metadata.EMPTY);
            db.remove(numbered(2), 4);
            Stores.put(db, numbered(3), 4, Metadata.EMPTY);
            padToOffset(db, 6, 8400);
            db.delete(numbered(5), 999, Metadata.EMPTY);
        }
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        disk.badSectors.put(directory.resolve("db/log/00000001.log"), 4096L);
        return disk;
    }

    @Test
    void itGetsPastAnUnreadableSectorNamesExactlyItsKeysAndKeepsDeletions() throws IOException {
        assertThat(salvage(optionsOn(writeWithABadSecondSector()))).containsExactly(numbered(1), numbered(3));
        try (IndexDb db = open()) {
            assertThat(db.lookup(numbered(1)).orElseThrow().deleted()).isTrue();
            assertThat(db.lookup(numbered(2))).isEmpty();
            assertThat(Stores.read(db, numbered(3))).contains(Stores.content(2));
            assertThat(db.health().isHealthy()).isTrue();
        }
    }

    @Test
    void theResultKeepsItsKeysWhenTheListBesideTheLogIsDeleted() throws IOException {
        SalvageResult result = optionsOn(writeWithABadSecondSector()).salvage();
        Path list = directory.resolve("db/log.damaged-1.rolled-back");
        assertThat(Files.readAllLines(list))
                .containsExactly(numbered(1).toString(), numbered(3).toString());
        assertThat(result.rolledBackList()).isEqualTo(list);

        assertThat(result.damagedLog()).isEqualTo(directory.resolve("db/log.damaged-1"));
        assertThat(result.rolledBackCount()).isEqualTo(2);
        assertThat(result.rolledBackKeys()).containsExactly(numbered(1), numbered(3));
    }

    @Test
    void withoutLabelsItNamesEveryKeyThatHasNoRecordAfterTheDamage() throws IOException {
        SimulatedDisk disk = writeWithABadSecondSector();
        Damage.loseLabels(directory);
        assertThatThrownBy(() -> optionsOn(disk).open()).hasMessageContaining("a sector cannot be read");
        assertThat(salvage(optionsOn(disk))).containsExactly(numbered(1), numbered(2), numbered(3), numbered(4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"options", "log/manifest", "log/00000001.log", "log/00000002.log"})
    void aDamagedHeaderLosesNothing(String name) throws IOException {
        List<ItemState> before;
        try (IndexDb db = Stores.tiny(directory).open()) {
            for (int number = 0; number < 20; number++) {
                Stores.put(db, Stores.key(number), number + 1, headers(number));
            }
            before = Stores.states(db);
        }
        Damage.flip(directory.resolve("db").resolve(name), 9, 0);
        assertThatThrownBy(this::open).isInstanceOf(StoreFormatException.class);
        assertThat(salvage(options("store"))).isEmpty();
        try (IndexDb db = open()) {
            assertThat(Stores.states(db)).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, true", "2, true", "3, true", "2, false", "3, false"})
    void everyKeyThatAMissingSegmentRollsBackIsNamed(int segment, boolean withLabels) throws IOException {
        List<ItemState> before;
        TunedOptions options = Stores.tiny(directory);
        options.worksInBackground = false;
        try (IndexDb db = options.open()) {
            for (int timestamp = 1; timestamp <= 40; timestamp++) {
                boolean _ = timestamp <= 14
                        ? Stores.put(db, numbered(timestamp), timestamp, Metadata.EMPTY)
                        : db.delete(numbered(1 + timestamp / 2 % 14), timestamp, Metadata.EMPTY);
            }
            before = Stores.states(db);
        }
        Files.delete(directory.resolve("db/log/0000000" + segment + ".log"));
        if (!withLabels) {
            Damage.loseLabels(directory);
        }
        List<ObjectKey> named = salvage(options);
        try (IndexDb db = open()) {
            List<ItemState> after = Stores.states(db);
            assertThat(named).isNotEmpty();
            assertThat(before).allMatch(state -> after.contains(state) || named.contains(state.key()));
        }
    }

    @Test
    void whenNothingSaysWhereTheLogEndedEveryKeyIsNamed() throws IOException {
        long deletionOffset;
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 2, headers(2));
            deletionOffset = 36 + db.counters().liveBytes();
            db.delete(KEY, 3, headers(3));
        }
        Damage.zero(directory.resolve("db/log/00000001.log"), deletionOffset, Long.MAX_VALUE);
        Damage.loseLabels(directory);
        Files.delete(directory.resolve("db/log/manifest"));
        assertThat(salvage(options("store"))).containsExactly(KEY);
    }

    @Test
    void aManifestFromAnotherLogLosesNothing() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 2, headers(2));
        }
        open("other").close();
        Files.write(
                directory.resolve("db/log/manifest"),
                Files.readAllBytes(scratch.path.resolve("other/db/log/manifest")));
        assertThat(salvage(options("store"))).isEmpty();
        try (IndexDb db = open()) {
            assertThat(Stores.read(db, KEY)).contains(Stores.content(2));
        }
    }

    @Test
    void noPowerCutAtAnyStepLosesTheDamagedLogOrTheListOrAnythingIntact() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 2, headers(2));
            Stores.put(db, KEY, 4, headers(4, "note=MARKED"));
            Stores.put(db, NEIGHBOUR, 2, headers(2));
        }
        Damage.flipBitIn(directory, "MARKED");
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        Random random = new Random(1);
        AtomicInteger steps = new AtomicInteger();
        disk.hook = () -> {
            steps.incrementAndGet();
            // The renames come last, and have the most outcomes.
            int cuts = Files.exists(directory.resolve("db/log.damaged-1")) ? 30 : 2;
            for (int cut = 0; cut < cuts; cut++) {
                checkCut(disk, random, false);
            }
        };
        optionsOn(disk).salvage();
        for (int cut = 0; cut < 10; cut++) {
            checkCut(disk, random, true);
        }
        assertThat(steps.get()).isGreaterThan(20);
    }

    @Test
    void aCommitAfterASalvageThatWasKilledAtItsLastStepSurvivesAPowerCut() throws IOException {
        open().close();
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        disk.hook = () -> disk.killed =
                Files.exists(directory.resolve("db/log.damaged-1")) && Files.exists(directory.resolve("db/log"));
        assertThatThrownBy(() -> optionsOn(disk).salvage()).hasMessageContaining("killed");
        disk.hook = () -> {};
        disk.killed = false;
        Random random = new Random(1);
        try (IndexDb db = optionsOn(disk).open()) {
            Stores.put(db, NEIGHBOUR, 2, headers(2));
            for (int cut = 0; cut < 10; cut++) {
                try (Scratch image = new Scratch()) {
                    disk.cutPower(image.path, random);
                    assertThat(isSalvaged(image.path.resolve("store"))).isTrue();
                }
            }
        }
    }

    private static void checkCut(SimulatedDisk disk, Random random, boolean hasReturned) {
        try (Scratch image = new Scratch()) {
            disk.cutPower(image.path, random);
            Path store = image.path.resolve("store");
            if (!hasReturned && !isSalvaged(store)) {
                Stores.tiny(store).salvage();
            }
            assertThat(isSalvaged(store)).isTrue();
            assertThat(store.resolve("db/log.damaged-1/00000001.log"))
                    .content(ISO_8859_1)
                    .contains("LARKED");
            assertThat(store.resolve("db/log.damaged-1.rolled-back")).hasContent(KEY.toString());
        } catch (IOException failure) {
            throw new AssertionError(failure);
        }
    }

    private static boolean isSalvaged(Path store) throws IOException {
        try (IndexDb db = Stores.tiny(store).readOnly(true).open()) {
            assertThat(Stores.read(db, NEIGHBOUR)).contains(Stores.content(2));
            return db.damagedKeys().isEmpty();
        } catch (StoreFormatException betweenTheRenames) {
            return false;
        }
    }
}
