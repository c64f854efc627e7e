package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadMediaTest extends StoreCase {
    private void assertLost(IndexDb db, ObjectKey key) {
        assertThatThrownBy(() -> db.lookup(key))
                .isInstanceOf(StoreFormatException.class)
                .hasMessageContaining(key.toString());
    }

    @Test
    void anyFlippedBitOfARecordCostsItsKeyIfItIsLiveAndNothingIfItIsDead() throws IOException {
        long[] ends = new long[3];
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 2, headers(2));
            ends[0] = 36 + db.counters().liveBytes();
            db.delete(KEY, 3, headers(3));
            ends[1] = ends[0] + db.counters().liveBytes();
            Stores.put(db, NEIGHBOUR, 2, headers(2));
            ends[2] = ends[0] + db.counters().liveBytes();
        }
        Path segment = directory.resolve("db/log/00000001.log");
        assertThat(segment).hasSize(ends[2]);
        for (int at = 36; at < ends[2]; at++) {
            Damage.flip(segment, at, at % 8);
            // A frame's check and its flag only tie it to its place, which its label does too.
            long inRecord = at - (at < ends[1] ? ends[0] : ends[1]);
            boolean harmless = at < ends[0] || (inRecord >= 8 && inRecord < 12) || (inRecord == 3 && at % 8 == 7);
            List<ObjectKey> lost = harmless ? List.of() : List.of(at < ends[1] ? KEY : NEIGHBOUR);
            try (IndexDb db = view()) {
                assertThat(db.damagedKeys()).isEqualTo(lost);
                lost.forEach(key -> assertLost(db, key));
                assertThat(Stores.items(db))
                        .hasSize(2 - lost.size())
                        .noneMatch(item -> item.key().equals(KEY) && !item.deleted());
            }
            Damage.flip(segment, at, at % 8);
        }
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void aLostKeyStaysLostThroughCompactionAndReopeningUntilACommitHealsIt(boolean withLabels, boolean sync)
            throws IOException {
        Path file;
        try (IndexDb db = options("store").sync(sync).open()) {
            Stores.put(db, KEY, 3, headers(3, "note=DEAD"));
            Stores.put(db, KEY, 5, headers(5, "note=LIVE"));
            Stores.put(db, NEIGHBOUR, 1, headers(1));
            file = fileOf(db, KEY);
            Damage.flipBitIn(directory, "DEAD");
            Damage.flipBitIn(directory, "LIVE");
            if (!withLabels) {
                Damage.loseLabels(directory);
            }
            assertLost(db, KEY);
            assertThat(db.list(0)).extracting(Item::key).containsExactly(NEIGHBOUR);
            db.compact();
            db.compact();
        }
        try (IndexDb db = open()) {
            assertLost(db, KEY);
            assertThatThrownBy(() -> db.lookupAnyShard(KEY)).isInstanceOf(StoreFormatException.class);
            assertThatThrownBy(() -> db.updateMetadata(KEY, headers(9))).isInstanceOf(StoreFormatException.class);
            assertThat(Stores.audit(db))
                    .singleElement()
                    .returns(AuditFinding.Kind.DAMAGED_RECORD, AuditFinding::kind)
                    .extracting(AuditFinding::key)
                    .isEqualTo(Optional.of(KEY));
            assertThat(db.health().damagedKeyCount()).isEqualTo(1);
            db.removeOrphans(_ -> {});
            assertThat(file).exists();
            if (withLabels) {
                assertThat(Stores.put(db, KEY, 4, headers(4))).isFalse();
            }

            assertThat(Stores.put(db, KEY, 7, headers(7))).isTrue();
            assertThat(Stores.read(db, KEY)).contains(Stores.content(7));
            assertThat(db.health().isHealthy()).isTrue();
            assertThat(db.counters().objectCount()).isEqualTo(2);
            assertThat(Files.exists(file)).isEqualTo(!withLabels);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"again", "delete", "remove"})
    void aLostKeyGivesWayToItsOwnCommitADeletionOrARemoval(String way) throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 5, headers(5, "note=MARKED"));
            Damage.flipBitIn(directory, "MARKED");
            assertThat(
                            switch (way) {
                                case "again" -> db.put(KEY, 5, headers(5), new ByteArrayInputStream(new byte[99]));
                                case "delete" -> db.delete(KEY, 6, headers(6));
                                default -> db.remove(KEY, 5);
                            })
                    .isTrue();
            assertThat(Stores.audit(db)).isEmpty();
        }
        try (IndexDb db = open()) {
            assertThat(db.damagedKeys()).isEmpty();
            assertThat(Stores.audit(db)).isEmpty();
        }
    }

    /** Fills three pages of the first segment, in the order of the keys' numbers. */
    private void deleteMany(IndexDb db) throws IOException {
        for (int number = 0; number < 130; number++) {
            db.delete(numbered(number), 1, headers(1));
        }
    }

    private static List<ObjectKey> keysFrom(long offset, long end) {
        int recordBytes = 12 + 50 + headers(1).headers.bytes().length;
        return IntStream.range(0, 130)
                .filter(number -> 36 + (number + 1L) * recordBytes > offset && 36 + (long) number * recordBytes < end)
                .mapToObj(StoreCase::numbered)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void aLostLastBlockIsNoTornEnd(boolean closedCleanly, boolean zeroed) throws IOException {
        Path copy = Files.createDirectory(scratch.path.resolve("copy"));
        try (IndexDb db = open()) {
            deleteMany(db);
            Scratch.copy(directory, copy);
        }
        String name = closedCleanly ? "store" : "copy";
        try (RandomAccessFile segment =
                new RandomAccessFile(scratch.path + "/" + name + "/db/log/00000001.log", "rw")) {
            long length = segment.length();
            segment.setLength(8192);
            segment.setLength(zeroed ? length : 8192);
        }
        for (int opening = 0; opening < 2; opening++) {
            try (IndexDb db = open(name)) {
                assertThat(db.damagedKeys()).isNotEmpty().isEqualTo(keysFrom(8192, Long.MAX_VALUE));
                assertThat(db.delete(numbered(1000 + opening), 1, headers(1))).isTrue();
            }
        }
    }

    @Test
    void aLostLastBlockWithoutLabelsIsRefused() throws IOException {
        try (IndexDb db = open()) {
            deleteMany(db);
        }
        Damage.loseLabels(directory);
        Damage.zero(directory.resolve("db/log/00000001.log"), 8192, Long.MAX_VALUE);
        assertThatThrownBy(this::open).isInstanceOf(StoreFormatException.class);
        assertThatThrownBy(this::view).isInstanceOf(StoreFormatException.class);
    }

    @Test
    void anUnreadableSectorCostsTheKeysInIt() throws IOException {
        try (IndexDb db = open()) {
            deleteMany(db);
        }
        Path segment = directory.resolve("db/log/00000001.log");
        Damage.zero(segment, 4096, 8192);
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        disk.badSectors.put(segment, 4096L);
        try (IndexDb db = optionsOn(disk).open()) {
            db.compact();
            assertThat(db.damagedKeys()).isEqualTo(keysFrom(4096, 8192));
            assertThat(Stores.items(db)).hasSize(130 - keysFrom(4096, 8192).size());
        }
    }

    @Test
    void labelsThatAreLostAreWrittenAgainAtTheNextOpening() throws IOException {
        try (IndexDb db = Stores.tiny(directory).open()) {
            Stores.put(db, KEY, 2, headers(2, "note=MARKED"));
            deleteMany(db);
        }
        Damage.loseLabels(directory);
        open().close();
        Damage.flipBitIn(directory, "MARKED");
        try (IndexDb db = open()) {
            assertThat(db.damagedKeys()).containsExactly(KEY);
        }
    }

    /** Cutting a mapped file short makes its pages fault as bad sectors do. Many reads have the JIT compile them first. */
    @Test
    void aFaultInAMappedPageIsAnIoException() throws IOException, InterruptedException {
        try (IndexDb db = open()) {
            deleteMany(db);
            ItemHolder item = new ItemHolder();
            for (int i = 0; i < 300_000; i++) {
                db.lookup(numbered(i % 130), item);
            }
            try (RandomAccessFile segment = new RandomAccessFile(directory + "/db/log/00000001.log", "rw")) {
                segment.setLength(4096);
            }
            List<ObjectKey> lost = keysFrom(4096, Long.MAX_VALUE);
            for (int number = 0; number < 130; number++) {
                if (lost.contains(numbered(number))) {
                    assertLost(db, numbered(number));
                } else {
                    assertThat(db.lookup(numbered(number), item)).isTrue();
                }
            }
            assertThat(Stores.items(db)).hasSize(130 - lost.size());
            // An error that the JVM had put off would be thrown here.
            Thread.sleep(1);
        }
    }
}
