package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two files have been given to another user, and one of them has also moved. */
class DiffOwnersTest {
    private static final int OTHER_USER = 12;

    @TempDir
    Path root;

    private final List<Snapshot> snapshots = new ArrayList<>();
    private final List<Change> changes = new ArrayList<>();

    @BeforeEach
    void giveAway() throws IOException {
        assumeTrue(Files.getAttribute(root, "unix:uid").equals(0), "only root can give a file away");
        TreeScanner scanner = TreeScanner.builder().hash(SHA_256).build();
        for (String name : List.of("given", "old", "same")) {
            Files.writeString(root.resolve(name), name);
        }
        snapshots.add(scanner.capture(root));
        Files.setAttribute(root.resolve("given"), "unix:uid", OTHER_USER);
        Files.setAttribute(Files.move(root.resolve("old"), root.resolve("new")), "unix:uid", OTHER_USER);
        snapshots.add(scanner.capture(root));
    }

    @AfterEach
    void close() {
        snapshots.forEach(Snapshot::close);
    }

    private boolean addIfFile(Change change) {
        return change.entry().type() == FileType.DIRECTORY || changes.add(change);
    }

    private List<String> lines() {
        return changes.stream()
                .map(change -> change.kind() + " " + change.entry().path() + " " + change.fields())
                .toList();
    }

    @Test
    void ownersAreNotComparedUnlessAskedFor() throws IOException {
        Diff.inWalkOrder(snapshots.getFirst(), snapshots.getLast(), this::addIfFile);

        assertThat(lines()).containsExactly("ADDED new []", "REMOVED old []");
        assertThat(changes)
                .allMatch(change ->
                        change.leftOwner().isEmpty() && change.rightOwner().isEmpty());
    }

    @Test
    void anotherOwnerIsAChangeInWalkOrder() throws IOException {
        Diff.of(snapshots.getFirst(), snapshots.getLast()).owners(true).forEach(this::addIfFile);

        assertThat(lines()).containsExactly("CHANGED given [OWNER]", "ADDED new []", "REMOVED old []");
        assertThat(changes.getFirst().leftOwner().orElseThrow().ownerId()).isZero();
        assertThat(changes.getFirst().rightOwner().orElseThrow().ownerId()).isEqualTo(OTHER_USER);
        assertThat(changes.getLast().rightOwner()).isEmpty();
    }

    @Test
    void aMoveTellsOfItsNewOwner() throws IOException {
        Diff diff =
                Diff.of(snapshots.getFirst(), snapshots.getLast()).owners(true).moves(true);
        diff.forEach(this::addIfFile);
        assertThat(lines()).containsExactly("CHANGED given [OWNER]", "MOVED old [OWNER]");

        diff.forEach(this::addIfFile);
        assertThat(changes.get(2))
                .isEqualTo(changes.get(0))
                .hasSameHashCodeAs(changes.get(0))
                .isNotEqualTo(changes.get(1));
    }
}
