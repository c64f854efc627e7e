package dev.cairn.dbfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.query.Outline;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

class DamageProperties {

    @Property(seed = "1", tries = 1200)
    @QuickTries(300)
    void everyReadOfADamagedSnapshotGivesAResultOrAFormatException(
            @ForAll long seed, @ForAll boolean wide, @ForAll boolean shuffle, @ForAll boolean indexed)
            throws IOException {
        Random random = new Random(seed);
        List<Item> tree = Fixtures.randomTree(random);
        try (Scratch scratch = new Scratch()) {
            List<Item> items = shuffle ? Fixtures.shuffled(tree, random) : tree;
            Path file = Fixtures.write(scratch.resolve("db"), HashAlgorithm.SHA_1, items, wide ? 0 : Long.MAX_VALUE);
            if (indexed) {
                index(file);
            }
            byte[] damaged = damage(Files.readAllBytes(file), random);
            Files.write(file, random.nextBoolean() ? damaged : withMatchingChecksum(damaged));

            Statistics.collect(EveryRead.attempt(file));
            Statistics.coverage(opened -> opened.check(true).percentage(share -> share > 40));
        }
    }

    @Property(seed = "2", tries = 600)
    @QuickTries(150)
    void aDamagedIndexNeverChangesAnAnswer(@ForAll long seed, @ForAll boolean shuffle) throws IOException {
        Random random = new Random(seed);
        List<Item> tree = Fixtures.randomTree(random);
        List<Item> items = shuffle ? Fixtures.shuffled(tree, random) : tree;
        try (Scratch scratch = new Scratch()) {
            Path file = Fixtures.write(scratch.resolve("db"), null, items);
            Path index = index(file);
            Files.write(index, damage(Files.readAllBytes(index), random));

            try (Snapshot snapshot = Snapshot.open(file)) {
                for (Item item : Fixtures.shuffled(items, random)) {
                    assertThat(snapshot.find(item.path()).map(Entry::index)).contains((long) items.indexOf(item));
                    assertThat(snapshot.find(BytePath.of("not " + item.path()))).isEmpty();
                }
                assertThat(Fixtures.paths(snapshot.subtree(BytePath.ROOT)))
                        .isEqualTo(tree.stream()
                                .map(item -> item.path().toString())
                                .toList());
            }
        }
    }

    @Example
    void aPathThatBeginsWithADotIsNoEndlessTree() throws IOException {
        try (Scratch scratch = new Scratch()) {
            Path file = Fixtures.write(
                    scratch.resolve("db"), null, List.of(Fixtures.directory("."), Fixtures.file("a/name", "")));
            byte[] bytes = Files.readAllBytes(file);
            bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("a/name")] = '.';
            try (Snapshot snapshot = Snapshot.open(Files.write(file, withMatchingChecksum(bytes)))) {
                assertThatExceptionOfType(SnapshotFormatException.class)
                        .isThrownBy(() -> Outline.of(snapshot).forEach(BytePath.ROOT, line -> line.depth() < 100))
                        .withMessageContaining("a plain relative path");
            }
        }
    }

    private static Path index(Path file) throws IOException {
        return Path.of(Fixtures.indexed(file) + ".idx");
    }

    private static byte[] damage(byte[] bytes, Random random) {
        if (random.nextInt(10) == 0) {
            return Arrays.copyOf(bytes, random.nextInt(bytes.length));
        }
        for (int wounds = random.nextInt(1, 4); wounds > 0; wounds--) {
            int at = random.nextInt(random.nextInt(8) == 0 ? 64 : bytes.length);
            int length = Math.min(bytes.length - at, 1 << random.nextInt(8));
            switch (random.nextInt(4)) {
                case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> Arrays.fill(bytes, at, at + length, (byte) random.nextInt(-1, 1));
                case 2 -> System.arraycopy(bytes, random.nextInt(bytes.length - length + 1), bytes, at, length);
                default -> random.ints(length, at, at + length).forEach(i -> bytes[i] = (byte) (i * 167 + at));
            }
        }
        return bytes;
    }

    /** Lets the damage past the checksum, to reach the code behind it. */
    static byte[] withMatchingChecksum(byte[] bytes) {
        ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int end = bytes.length < 68 ? -1 : header.getInt(28);
        if (end >= 68 && end <= bytes.length) {
            CRC32 crc = new CRC32();
            crc.update(bytes, 68, end - 68);
            header.putInt(6, (int) crc.getValue());
        }
        return bytes;
    }
}
