package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In one of two snapshots of a tree, a file's digest has been overwritten with that of another file of its size. */
class DamagedDigestTest {
    private static final int FILES = 100;
    private static final int VICTIM = 50;

    @TempDir
    Path directory;

    private Path sound;
    private Path damaged;

    @BeforeEach
    void scanAndDamage() throws IOException {
        Path root = directory.resolve("tree");
        for (int i = 0; i < FILES; i++) {
            Files.writeString(
                    Files.createDirectories(root.resolve("d" + (100 + i))).resolve("f"), "" + (100 + i));
        }
        sound = directory.resolve("sound");
        damaged = directory.resolve("damaged");
        TreeScanner scanner = TreeScanner.builder().hash(SHA_256).build();
        scanner.scan(root, sound);
        scanner.scan(root, damaged);
        byte[] bytes = Files.readAllBytes(damaged);
        try (Snapshot snapshot = Snapshot.open(damaged)) {
            HashTable table = snapshot.inner().layout().hashes();
            table.copyDigest(0, bytes, (int) table.rowOffset(VICTIM) + HashTable.INDEX_BYTES);
        }
        Files.write(damaged, bytes);
    }

    private static <T> Visitor<T> nothing() {
        return found -> {
            throw new AssertionError("visited " + found);
        };
    }

    @Test
    void makesNoDuplicates() throws IOException {
        try (Snapshot snapshot = Snapshot.open(damaged)) {
            Duplicates.in(snapshot).forEachFileGroup(nothing());
            Duplicates.in(snapshot).forEachDirectoryGroup(nothing());
            assertThat(HashStatistics.of(snapshot)).isEqualTo(new HashStatistics(FILES - 1, 0, 1, 0, 0, 0));
            assertThat(snapshot.countDamagedDigests()).isEqualTo(1);
        }
    }

    @Test
    void isNeitherAChangeNorTheSame() throws IOException {
        try (Snapshot good = Snapshot.open(sound);
                Snapshot bad = Snapshot.open(damaged)) {
            assertThat(Diff.of(good, bad).byKind(true).forEach(nothing()).undecidedCount())
                    .isEqualTo(1);
            assertThat(Diff.of(bad, bad).byKind(true).forEach(nothing()).undecidedCount())
                    .isEqualTo(1);
            assertThat(Unsynced.byPath(bad, good, nothing())).isEqualTo(1);
            assertThat(Unsynced.byContent(bad, good, entry -> entry.hasDamagedDigest()))
                    .isEqualTo(1);
        }
    }

    @Test
    void isNotFoundInASoundSnapshot() throws IOException {
        try (Snapshot all = Snapshot.open(sound)) {
            assertThat(all.countDamagedDigests()).isZero();
        }
    }
}
