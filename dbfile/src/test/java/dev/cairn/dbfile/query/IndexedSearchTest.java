package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.SnapshotWriter;
import dev.cairn.dbfile.internal.checks.UnsoundDigests;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.search.Blocks;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.testing.Depth.ThoroughOnly;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexedSearchTest {
    private static final Criterion EVERYTHING = Criterion.under(BytePath.ROOT);

    @TempDir
    Path directory;

    private static List<Item> files(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> Fixtures.file("file" + (100_000 + number), "content " + number))
                .toList();
    }

    private Path indexed(String name, int count) throws IOException {
        return Fixtures.indexed(Fixtures.write(directory.resolve(name), SHA_1, files(count)));
    }

    private static Criterion contentIs(String content) {
        return Criterion.digestPrefix(Fixtures.digest(SHA_1, content).toString());
    }

    /** Changes a byte as a bad sector would, which leaves the file's time alone. */
    private static void rot(Path file, long at) throws IOException {
        FileTime time = Files.getLastModifiedTime(file);
        Fixtures.patch(file, at, (byte) (Files.readAllBytes(file)[(int) at] ^ 1));
        Files.setLastModifiedTime(file, time);
    }

    private static void rot(Path file, String text) throws IOException {
        rot(file, Files.readString(file, ISO_8859_1).indexOf(text));
    }

    @Test
    void aCursorThrowsWhereTheDamageIsAndCanGoOn() throws IOException {
        Path file = indexed("db", 96);
        rot(file, "file100040");
        try (Snapshot snapshot = Snapshot.open(file)) {
            EntryCursor match = Criterion.nameGlob("*0").search(snapshot);
            for (int i = 0; i < 4; i++) {
                assertThat(match.next()).isTrue();
            }
            assertThatExceptionOfType(SnapshotFormatException.class).isThrownBy(match::next);
            assertThat(Fixtures.paths(match)).containsExactly("file100070", "file100080", "file100090");
        }
    }

    @Test
    void aDamagedRootIsNoticedBeforeAnyMatchThoughNoBlockHoldsIt() throws IOException {
        Path file = indexed("db", 96);
        rot(file, "sample");
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThatExceptionOfType(SnapshotFormatException.class)
                    .isThrownBy(Criterion.nameGlob("file100001").search(snapshot)::next);
        }
    }

    @Test
    void anIndexThatIsEmptiedWhileInUseChangesNoAnswer() throws IOException {
        try (Snapshot snapshot = Snapshot.open(indexed("db", 5000))) {
            Search search = Search.of(Criterion.nameGlob("file1001*"));
            for (int round = 0; round < 3000; round++) {
                // Late enough for the JIT to have compiled the reads, since then a fault reaches Java otherwise.
                if (round == 2900) {
                    Files.write(directory.resolve("db.idx"), new byte[0]);
                }
                assertThat(search.count(List.of(snapshot))).isEqualTo(100);
            }
        }
    }

    @Test
    void aChainOfThousandsOfCriteriaIsSearched() throws IOException {
        Criterion chain = Criterion.nameGlob("file100007");
        for (int link = 0; link < 20_000; link++) {
            chain = chain.or(Criterion.size(1000 + link, 1000 + link));
        }
        try (Snapshot snapshot = Snapshot.open(indexed("db", 100))) {
            assertThat(Fixtures.paths(chain.search(snapshot))).containsExactly("file100007");
        }
    }

    @Test
    void damagedSnapshotsDoNotKeepTheOthersFromBeingSearched() throws IOException {
        Path first = Fixtures.write(directory.resolve("first"), null, files(10));
        Path second = Fixtures.write(directory.resolve("second"), null, files(10));
        rot(first, "file100003");
        rot(second, "file100003");
        try (Snapshot bad = Snapshot.open(first);
                Snapshot worse = Snapshot.open(second);
                Snapshot good = Snapshot.open(indexed("good", 10))) {
            List<Snapshot> found = new ArrayList<>();
            Search search = Search.of(Criterion.nameGlob("*7")).orderedBy(Search.Order.SIZE);

            assertThatExceptionOfType(SnapshotFormatException.class)
                    .isThrownBy(() -> search.run(List.of(bad, good, worse), match -> found.add(match.snapshot())))
                    .withMessageContaining("first")
                    .satisfies(damage -> assertThat(damage.getSuppressed()).hasSize(1));
            assertThat(found).containsExactly(good);
        }
    }

    @Test
    void aDigestThatIsReplacedWhileTheSnapshotIsOpenIsFound() throws IOException {
        Path file = indexed("db", 500);
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(Fixtures.paths(contentIs("new").search(snapshot))).isEmpty();
            try (DigestWriter writer = DigestWriter.open(file)) {
                writer.write(300, Fixtures.digest(SHA_1, "new"));
            }
            assertThat(Fixtures.paths(contentIs("new").search(snapshot))).containsExactly("file100300");
        }
    }

    private Path scannedAndIndexed() throws IOException {
        Path root = Files.createDirectory(directory.resolve("tree"));
        for (int number = 100; number < 200; number++) {
            Files.writeString(root.resolve("f" + number), "content " + number);
        }
        Path file = directory.resolve("db");
        TreeScanner.builder().hash(SHA_1).build().scan(root, file);
        return Fixtures.indexed(file);
    }

    @ParameterizedTest
    @CsvSource({"3, true", "40, true", "3, false", "40, false"})
    void aSearchForADigestThatHasRottedSinceReportsIt(int digits, boolean inSnapshot) throws IOException {
        Path file = scannedAndIndexed();
        try (Snapshot snapshot = Snapshot.open(file)) {
            if (inSnapshot) {
                rot(file, snapshot.inner().layout().hashes().rowOffset(50) + HashTable.INDEX_BYTES);
            } else {
                rot(
                        directory.resolve("db.meta"),
                        snapshot.inner().companion().header().checksumOffset(50));
            }
        }
        Criterion sound = Criterion.digestPrefix(
                        Fixtures.digest(SHA_1, "content 150").toString().substring(0, digits))
                .and(Criterion.damagedDigest().negate());
        for (int round = 0; round < 2; round++) {
            try (Snapshot snapshot = Snapshot.open(file)) {
                assertThat(Fixtures.paths(sound.search(snapshot))).isEmpty();
                assertThat(UnsoundDigests.fromIndex(snapshot))
                        .isIn(Optional.empty(), Optional.of(new UnsoundDigests(0, 1)));
                assertThat(snapshot.countDamagedDigests()).isOne();
                assertThat(snapshot.countPending()).isZero();
                assertThat(snapshot.companionProblem()).isEmpty();
                assertThat(Fixtures.paths(Criterion.damagedDigest().search(snapshot)))
                        .containsExactly("f150");
                snapshot.writeIndex();
            }
        }
    }

    @Test
    void aSnapshotWithADamagedHashTableIsNotIndexed() throws IOException {
        Path file = Fixtures.write(directory.resolve("db"), SHA_1, files(100));
        try (Snapshot snapshot = Snapshot.open(file)) {
            rot(file, snapshot.inner().layout().hashes().rowOffset(50));

            assertThatExceptionOfType(SnapshotFormatException.class).isThrownBy(snapshot::writeIndex);
            assertThat(directory.toFile().list()).containsExactly("db");
        }
    }

    @Test
    void anIndexIsAsPrivateAsItsSnapshot() throws IOException {
        Path file = indexed("db", 1);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Fixtures.indexed(file);
        assertThat(Files.getPosixFilePermissions(directory.resolve("db.idx")))
                .isEqualTo(Files.getPosixFilePermissions(file));
    }

    @Test
    void anEmptySnapshotCanBeIndexedAndSearched() throws IOException {
        try (Snapshot snapshot = Snapshot.open(indexed("db", 0))) {
            assertThat(snapshot.inner().indexes().searchIndex()).isNotNull();
            assertThat(Search.of(EVERYTHING).count(List.of(snapshot))).isZero();
            assertThat(UnsoundDigests.fromIndex(snapshot)).contains(new UnsoundDigests(0, 0));
        }
    }

    @Test
    void aLongSearchKeepsItsOrderThoughThePoolIsBusyAndTheThreadInterrupted() throws Exception {
        List<Item> items = files(90_000);
        List<String> all = items.stream().map(item -> item.path().toString()).toList();
        CountDownLatch release = new CountDownLatch(1);
        try (Snapshot snapshot = Snapshot.open(Fixtures.write(directory.resolve("db"), null, items))) {
            assertThat(Fixtures.paths(EVERYTHING.search(snapshot))).isEqualTo(all);
            for (int i = 0; i < ForkJoinPool.getCommonPoolParallelism(); i++) {
                var _ = ForkJoinPool.commonPool().submit(() -> {
                    release.await();
                    return null;
                });
            }
            Thread.currentThread().interrupt();
            assertThat(Fixtures.paths(EVERYTHING.search(snapshot))).isEqualTo(all);
            assertThat(Thread.interrupted()).isTrue();
        } finally {
            release.countDown();
        }
    }

    @Test
    void aSearchOfASnapshotThatHasBeenClosedFails() throws IOException {
        EntryCursor match;
        try (Snapshot snapshot = Snapshot.open(indexed("db", 100))) {
            match = Criterion.nameGlob("absent").search(snapshot);
        }
        assertThatIllegalStateException().isThrownBy(match::next);
    }

    @Test
    @ThoroughOnly
    void aMillionHashedEntriesGetAnIndexUnaskedAndASearchReadsFewOfThem() throws IOException {
        int count = 1_100_000;
        Path file = directory.resolve("db");
        try (SnapshotWriter writer = SnapshotWriter.create(file, Fixtures.ROOT)) {
            for (int number = 0; number < count; number++) {
                BytePath path = BytePath.of(number % 250_000 == 50_001 ? number + "-invoice" : "" + number);
                writer.add(path, number, number % 1000 == 0 ? Fixtures.FILE : Fixtures.LINK, Fixtures.TIME);
            }
            try (DigestWriter digests = writer.commitWithHashTable(SHA_1)) {
                for (int number = 0; number < count; number += 1000) {
                    digests.write(number, Fixtures.digest(SHA_1, "content " + number));
                }
            }
        }

        TreeScanner.builder().build().resume(file, directory);

        try (Snapshot snapshot = Snapshot.open(file)) {
            Criterion rare = Criterion.nameGlob("*invoice").or(contentIs("content 1099000"));
            assertThat(Fixtures.paths(rare.search(snapshot)))
                    .containsExactly(
                            "50001-invoice",
                            "300001-invoice",
                            "550001-invoice",
                            "800001-invoice",
                            "1050001-invoice",
                            "1099000");
            assertThat(IndexedSearchProperties.entriesRead(rare, snapshot)).isEqualTo(6 * Blocks.ENTRIES);
            Criterion common = Criterion.pathRegex("777", Criterion.Case.SENSITIVE);
            assertThat(Fixtures.paths(common.search(snapshot))).isEqualTo(RandomSearches.plainly(common, snapshot));
        }
    }
}
