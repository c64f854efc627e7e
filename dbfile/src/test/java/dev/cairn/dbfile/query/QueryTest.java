package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.Fixtures.directory;
import static dev.cairn.dbfile.Fixtures.file;
import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryTest {
    @TempDir
    Path directory;

    private final List<Snapshot> opened = new ArrayList<>();

    private Snapshot open(HashAlgorithm algorithm, Item... items) throws IOException {
        opened.add(Snapshot.open(Fixtures.write(directory.resolve("db" + opened.size()), algorithm, List.of(items))));
        return opened.getLast();
    }

    @AfterEach
    void close() {
        opened.forEach(Snapshot::close);
    }

    @Test
    void aDigestThatOutlivedItsFileProvesNothing() throws IOException {
        Item stale = new Item(BytePath.of("grown"), Fixtures.FILE, 99, Fixtures.TIME, "1");
        Snapshot snapshot = open(SHA_256, file("a", "1"), stale);
        List<Object> found = new ArrayList<>();
        Duplicates.in(snapshot).forEachFileGroup(found::add);
        assertThat(found).isEmpty();
        assertThat(HashStatistics.of(snapshot).duplicateCount()).isZero();

        Unsynced.byContent(open(SHA_256, file("b", "1")), open(SHA_256, stale), entry -> found.add(entry.path()));
        assertThat(found).containsExactly(BytePath.of("b"));
    }

    @Test
    void digestsThatCannotBeComparedAreRefused() throws IOException {
        Snapshot sha256 = open(SHA_256, file("a", "1"));
        for (Snapshot other : List.of(open(SHA_1, file("a", "2")), open(null, file("a", "2")))) {
            Duplicates both = Duplicates.sharedBy(List.of(sha256, other));
            assertThatIllegalArgumentException().isThrownBy(() -> both.forEachFileGroup(_ -> true));
            assertThatIllegalArgumentException().isThrownBy(() -> both.forEachDirectoryGroup(_ -> true));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Diff.of(sha256, other).moves(true).forEach(_ -> true));
            assertThatIllegalArgumentException().isThrownBy(() -> Unsynced.byContent(sha256, other, _ -> true));
        }
        assertThatThrownBy(() -> Unsynced.byPath(sha256, opened.get(1), _ -> true))
                .hasMessageContainingAll("SHA-1", "SHA-256");
        assertThatThrownBy(() -> Duplicates.sharedBy(List.of(sha256, sha256))).hasMessageContaining("twice");
    }

    @Test
    void aDamagedSnapshotGivesNoAnswer() throws IOException {
        Snapshot damaged = open(SHA_256, file("a", "1"));
        Fixtures.patch(damaged.file(), 70, (byte) '!');
        Snapshot sound = open(SHA_256, file("a", "1"));
        assertThatThrownBy(() -> Diff.of(sound, damaged).byKind(true).forEach(_ -> true))
                .isInstanceOf(SnapshotFormatException.class);
        assertThatThrownBy(() -> Unsynced.byPath(sound, damaged, _ -> true))
                .isInstanceOf(SnapshotFormatException.class);
        assertThatThrownBy(() -> Duplicates.in(damaged).forEachFileGroup(_ -> true))
                .isInstanceOf(SnapshotFormatException.class);
    }

    @Test
    void anOutlineSuppliesMissingDirectoriesAndKnowsTheLastShownSibling() throws IOException {
        Snapshot snapshot = open(null, file("z", ""), file("a/b/c", ""), directory("a-b"), file("a/.git/x", ""));
        assertThat(lines(Outline.of(snapshot).hideDotFiles(true)))
                .containsExactly("0 . last", "1 a", "2 a/b last", "3 a/b/c last", "1 a-b", "1 z last");
        assertThat(lines(Outline.of(snapshot).directoriesOnly(true).maxDepth(1)))
                .containsExactly("0 . last", "1 a", "1 a-b last");
        assertThat(Outline.of(snapshot).forEach(BytePath.of("nothing"), _ -> true))
                .isFalse();
    }

    private static List<String> lines(Outline outline) throws IOException {
        List<String> lines = new ArrayList<>();
        outline.forEach(
                BytePath.ROOT, line -> lines.add(line.depth() + " " + line.path() + (line.last() ? " last" : "")));
        return lines;
    }
}
