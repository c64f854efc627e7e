package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.dbfile.scan.UpdateOptions;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Since the backup, two files have changed under their old time, and a file that sorts after them was added. */
class WithheldFilesTest {
    private static final FileTime TIME = FileTime.fromMillis(1_700_000_000_123L);

    @TempDir
    Path directory;

    private Snapshot source;
    private Snapshot backup;
    private final List<String> listed = new ArrayList<>();
    private final Visitor<EntryCursor> list = file -> listed.add(file.path().toString());

    @BeforeEach
    void backUpAndDamage() throws IOException {
        Path root = Files.createDirectory(directory.resolve("tree"));
        TreeScanner scanner = TreeScanner.builder().hash(SHA_256).build();
        write(root.resolve("a"), "good a");
        write(root.resolve("b"), "good b");
        scanner.scan(root, directory.resolve("source"));
        backup = scanner.capture(root);

        write(root.resolve("a"), "#ood a");
        write(root.resolve("b"), "#ood b");
        write(root.resolve("new"), "new");
        scanner.update(directory.resolve("source"), UpdateOptions.defaults().rehash(true));
        source = Snapshot.open(directory.resolve("source"));
    }

    private static void write(Path file, String content) throws IOException {
        Files.setLastModifiedTime(Files.writeString(file, content), TIME);
    }

    @AfterEach
    void close() {
        source.close();
        backup.close();
    }

    @Test
    void aSecondVisitorReceivesThem() throws IOException {
        List<String> withheld = new ArrayList<>();
        Unsynced.byPath(source, backup, list, file -> withheld.add(file.path().toString()));
        Unsynced.byContent(
                source, backup, list, file -> withheld.add(file.path().toString()));

        assertThat(listed).containsExactly("new", "new");
        assertThat(withheld).containsExactly("a", "b", "a", "b");
    }

    @Test
    void aCallWithOneVisitorListsTheRestAndThenNamesTheFirst() {
        assertThatThrownBy(() -> Unsynced.byPath(source, backup, list))
                .isInstanceOf(FileSystemException.class)
                .hasMessageContaining("source: a may be damaged");
        assertThatThrownBy(() -> Unsynced.byContent(source, backup, list))
                .isInstanceOf(FileSystemException.class)
                .hasMessageContaining("source: a may be damaged");

        assertThat(listed).containsExactly("new", "new");
    }

    @Test
    void aVisitorThatStopsIsStillToldOfThoseBeforeIt() {
        assertThatThrownBy(() -> Unsynced.byContent(source, backup, _ -> false))
                .hasMessageContaining("a may be damaged");
    }
}
