package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.query.Unsynced;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A companion that is damaged, or has one with other suspects in its place, does not pass for one that has nothing to
 * say.
 */
class LostCompanionTest extends TreeCase {
    private static final int IN_THE_HEADER = 20;
    private static final int IN_THE_ROWS = 70;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHiddenSuspectIsNotSentOverItsBackup(boolean restoreOlder) throws IOException {
        scan("edited", "victim");
        try (Snapshot backup = scanner().build().capture(root)) {
            rot("victim");
            update();
            byte[] older = Files.readAllBytes(meta);
            write("edited", "anew", NOON.plusSeconds(60));
            plant("new");
            update();
            if (restoreOlder) {
                Files.write(meta, older);
            } else {
                flip(meta, IN_THE_HEADER);
            }
            try (Snapshot source = Snapshot.open(file)) {
                assertThat(source.hasLostCompanion()).isTrue();
                assertThat(Suspects.mayBeHidden(source)).isTrue();
                List<String> listed = new ArrayList<>();
                Unsynced.byPath(source, backup, entry -> listed.add(entry.path().toString()), _ -> true);
                Unsynced.byContent(
                        source, backup, entry -> listed.add(entry.path().toString()), _ -> true);
                assertThat(listed).containsExactly("edited", "new", "edited", "new");
                List<String> withheld = new ArrayList<>();
                Unsynced.byContent(
                        source,
                        backup,
                        _ -> true,
                        entry -> withheld.add(entry.path().toString()));
                assertThat(withheld).containsExactly("victim");
            }
        }
    }

    @Test
    void anOlderCompanionWithSuspectsDoesNotLetAnAbsentDiskPassForADeletion() throws IOException {
        scan("disk/f", "note");
        rot("note");
        update();
        byte[] older = Files.readAllBytes(meta);
        update();
        Files.write(meta, older);
        Files.delete(root.resolve("disk/f"));
        assertThatThrownBy(() -> update(defaults().accept(true))).hasMessageContaining("nothing left in disk");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSnapshotThatWasReplacedAloneHasLostNothingUnlessThereWereSuspects(boolean anySuspect) throws IOException {
        scan("victim");
        if (anySuspect) {
            rot("victim");
            update();
        }
        byte[] leftBehind = Files.readAllBytes(meta);
        scanner().companion(false).build().scanReplacing(root, file);
        Files.write(meta, leftBehind);
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.companionProblem()).isPresent();
            assertThat(snapshot.hasLostCompanion()).isEqualTo(anySuspect);
        }
    }

    @Test
    void garbageOrABrokenLinkInItsPlaceIsALossAndANoteIsNone() throws IOException {
        scan("a");
        byte[] garbage = new byte[(int) Files.size(meta)];
        new Random(1).nextBytes(garbage);
        Files.write(meta, garbage);
        assertThat(hasLostCompanion()).isTrue();
        Files.writeString(meta, "scanned in the café\n");
        assertThat(hasLostCompanion()).isFalse();
        Files.delete(meta);
        Files.createSymbolicLink(meta, home.resolve("absent"));
        assertThat(hasLostCompanion()).isTrue();
    }

    private boolean hasLostCompanion() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            return snapshot.hasLostCompanion();
        }
    }

    @Test
    void aKeptCopyHasTheSuspectsOfADamagedCompanion() throws IOException {
        scan("victim");
        rot("victim");
        update();
        flip(meta, IN_THE_ROWS);
        Path copy = home.resolve("copy");
        update(defaults().keepCopy(copy));
        assertThat(Trees.verify(copy, root)).containsExactly("CORRUPT victim");
    }

    @Test
    void resumeCannotTakeVanishedFilesForDeletedOnes() throws IOException {
        plant("disk/f", "note");
        assertThatThrownBy(() -> Stops.afterHashing(0).scan(root, file)).isInstanceOf(ScanCancelledException.class);
        Fixtures.deleteTree(root.resolve("disk"));
        assertThat(scanner().build().resume(file).isComplete()).isTrue();
        flip(meta, IN_THE_HEADER);
        assertThat(scanner().build().resume(file).isComplete()).isFalse();
    }
}
