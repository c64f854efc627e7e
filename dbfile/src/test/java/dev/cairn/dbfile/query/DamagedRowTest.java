package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The last hash row of a snapshot holds the index of a directory, or of no entry. No checksum covers that. */
class DamagedRowTest {
    private static final int DIRECTORY_INDEX = 3;
    private static final int INDEX_OF_NO_ENTRY = 99;

    @TempDir
    Path directory;

    private Path write(String name, String firstContent, String lastContent) throws IOException {
        List<Item> items = List.of(
                Fixtures.directory("."),
                Fixtures.file("a", firstContent),
                Fixtures.file("b", lastContent),
                Fixtures.directory("c"));
        return Fixtures.write(directory.resolve(name), SHA_256, items);
    }

    private static Path withLastIndex(Path file, int index) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            Fixtures.patch(file, snapshot.inner().layout().hashes().rowOffset(1), (byte) index);
        }
        return file;
    }

    private static List<String> unsynced(Path sourceFile, Path backupFile) throws IOException {
        List<String> paths = new ArrayList<>();
        try (Snapshot source = Snapshot.open(sourceFile);
                Snapshot backup = Snapshot.open(backupFile)) {
            assertThat(Unsynced.byContent(
                            source, backup, file -> paths.add(file.path().toString())))
                    .isZero();
        }
        return paths;
    }

    @Test
    void doesNotStopAComparisonIfNoOtherRowHasItsDigest() throws IOException {
        Path sound = write("sound", "shared", "only here");
        Path damaged = withLastIndex(write("damaged", "shared", "only there"), INDEX_OF_NO_ENTRY);
        assertThat(unsynced(sound, damaged)).containsExactly("b");
        assertThat(unsynced(damaged, sound)).containsExactly("b");
    }

    @Test
    void stopsAComparisonThatDependsOnIt() throws IOException {
        Path sound = write("sound", "one", "two");
        Path damaged = withLastIndex(write("damaged", "one", "two"), DIRECTORY_INDEX);
        assertThatExceptionOfType(SnapshotFormatException.class)
                .isThrownBy(() -> unsynced(sound, damaged))
                .withMessageContainingAll(damaged.toString(), "expected the index of a regular file");
        assertThatExceptionOfType(SnapshotFormatException.class)
                .isThrownBy(() -> unsynced(damaged, sound))
                .withMessageContainingAll(damaged.toString(), "expected the index of a regular file");
    }

    @Test
    void stopsASearchForDuplicatesThatDependsOnIt() throws IOException {
        try (Snapshot snapshot = Snapshot.open(withLastIndex(write("damaged", "same", "same"), INDEX_OF_NO_ENTRY))) {
            assertThatExceptionOfType(SnapshotFormatException.class)
                    .isThrownBy(() -> Duplicates.in(snapshot).forEachFileGroup(_ -> true))
                    .withMessageContaining("expected a rising index");
        }
    }
}
