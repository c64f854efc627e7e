package dev.cairn.dbfile;

import static dev.cairn.dbfile.Fixtures.directory;
import static dev.cairn.dbfile.Fixtures.file;
import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.internal.format.Header;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HugeSnapshotTest {
    private static final List<Item> ITEMS =
            List.of(directory("."), file("a", "1"), file("b", "2").pending());

    @TempDir
    Path directory;

    @Test
    void theWideFormBeginsExactlyWhereTheFileWouldPassTheLimit() throws IOException {
        Path file = directory.resolve("db");
        long narrowBytes = Files.size(Fixtures.write(file, SHA_256, ITEMS));
        List<Entry> entries = Fixtures.entries(file);

        assertThat(Files.readAllBytes(Fixtures.write(file, SHA_256, ITEMS, narrowBytes)))
                .startsWith('A', 'J', 'F', 'S', 0x01, 0x00);
        assertThat(Files.readAllBytes(Fixtures.write(file, SHA_256, ITEMS, narrowBytes - 1)))
                .startsWith('A', 'J', 'F', 'S', 0x01, 0x80)
                .hasSize((int) narrowBytes + 4 * ITEMS.size());
        assertThat(Fixtures.entries(file)).isEqualTo(entries);
    }

    /** A hole in the file carries the entries and tables out to where offsets need 32 bits, or more. */
    @ParameterizedTest
    @CsvSource({"false, 3000000000", "true, 9000000000"})
    void readsAndWritesAtOffsetsThatAnIntCannotHold(boolean wide, long gap) throws IOException {
        Path file = Fixtures.write(directory.resolve("db"), SHA_256, ITEMS, wide ? 0 : Long.MAX_VALUE);
        List<Entry> entries = Fixtures.entries(file);
        moveOut(file, gap);

        try (DigestWriter writer = DigestWriter.open(file)) {
            assertThat(writer.snapshot().entries().toList()).isEqualTo(entries);
            assertThat(Fixtures.paths(writer.snapshot().children(BytePath.ROOT)))
                    .containsExactly("a", "b");
            writer.write(2, Fixtures.digest(SHA_256, "2"));
            writer.flush();
            assertThat(writer.snapshot().entry(2).digest()).contains(Fixtures.digest(SHA_256, "2"));
        }
    }

    private static void moveOut(Path file, long gap) throws IOException {
        Header old;
        try (Snapshot snapshot = Snapshot.open(file)) {
            old = snapshot.inner().layout().header();
        }
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        for (int row = 0; row < old.entryCount(); row++) {
            int at = (int) old.lookupOffset() + 4 + row * (old.wide() ? 28 : 24) + 20;
            long offset = bytes.getInt(at) + gap;
            bytes.putInt(at, (int) offset);
            if (old.wide()) {
                bytes.putLong(at, offset);
            }
        }
        Header moved = new Header(
                old.wide(),
                old.checksum(),
                old.entryCount(),
                old.fileCount(),
                old.entriesOffset(),
                old.lookupOffset() + gap,
                old.featuresOffset() + gap,
                old.hashTableOffset() + gap);
        Files.write(file, Arrays.copyOf(bytes.array(), (int) old.entriesOffset()));
        Fixtures.patch(file, 0, moved.toBytes());
        Fixtures.patch(file, gap, bytes.array());
    }

    @Test
    void withAnIndexNeitherLookupsNorRangesReadTheRest() throws IOException {
        List<Item> items =
                IntStream.range(1000, 3000).mapToObj(i -> file("f" + i, "")).toList();
        Path file = Fixtures.write(directory.resolve("db"), null, items);
        long victim;
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.writeIndex();
            victim = snapshot.inner().layout().lookup().entryOffset(1777);
        }
        // Whatever reads this entry, or checksums the file, will throw.
        Fixtures.patch(file, victim, new byte[54]);

        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.find(BytePath.of("f1234"))).isPresent();
            assertThat(snapshot.find(BytePath.of("f999"))).isEmpty();
            assertThat(Fixtures.paths(snapshot.subtree(BytePath.of("f1234")))).containsExactly("f1234");
            assertThatThrownBy(() -> snapshot.find(BytePath.of("f2777"))).isInstanceOf(SnapshotFormatException.class);
        }
    }

    @Test
    void aStaleIndexIsIgnoredAndAStrangersFileIsSpared() throws IOException {
        Path file = Fixtures.write(directory.resolve("db"), null, List.of(file("old", "")));
        Path index = directory.resolve("db.idx");
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.writeIndex();
        }
        try (Snapshot snapshot = Snapshot.open(Fixtures.write(file, null, List.of(file("new", ""))))) {
            assertThat(snapshot.find(BytePath.of("new"))).isPresent();

            Fixtures.patch(index, 4, (byte) 3);
            assertThatThrownBy(snapshot::writeIndex).hasMessageContaining("index version 3");
            Files.writeString(index, "somebody's notes");
            assertThatThrownBy(snapshot::writeIndex).hasMessageContaining("not an ID index");
            assertThat(index).hasContent("somebody's notes");
        }
    }

    @Test
    void checksAndStreamsInParallelAcrossManyStretches() throws IOException {
        List<Item> items = IntStream.range(100_000, 240_000)
                .mapToObj(i -> file("" + i, "").pending())
                .toList();
        try (Snapshot snapshot = Snapshot.open(Fixtures.write(directory.resolve("db"), SHA_256, items))) {
            snapshot.check();
            var second = snapshot.entries().spliterator();
            assertThat(List.of(second.trySplit().estimateSize(), second.estimateSize()))
                    .containsOnly(70_000L);
            assertThat(snapshot.entries().parallel().mapToLong(Entry::index).sum())
                    .isEqualTo(139_999L * 70_000);
        }
    }
}
