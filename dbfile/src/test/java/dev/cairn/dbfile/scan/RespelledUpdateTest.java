package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Unsynced;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates after a copy to or from a Mac, which gives files new inodes and their names the other Unicode form. */
class RespelledUpdateTest extends TreeCase {
    private static final String COMPOSED = "\u00e9";
    private static final String DECOMPOSED = "e\u0301";
    private static final Instant LATER = NOON.plusSeconds(60);

    /** By bytes, so that the locale does not matter. */
    private Path pathOf(String name) {
        return root.resolve(BytePath.of(name).toPath());
    }

    private void put(String name, String content, Instant time) throws IOException {
        Files.createDirectories(pathOf(name).getParent());
        Files.setLastModifiedTime(Files.writeString(pathOf(name), content), FileTime.from(time));
    }

    /** The new file comes first, so that it cannot get the old one's inode. */
    private void respell(String from, String to, String content, Instant time) throws IOException {
        put(to, content, time);
        Files.delete(pathOf(from));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void otherContentUnderTheSameTimeIsSuspectUntilItIsRestored(boolean withCompanion) throws IOException {
        put(COMPOSED, "good", NOON);
        put(DECOMPOSED + "d/f", "fine", NOON);
        scanner().companion(withCompanion).build().scan(root, file);
        respell(COMPOSED, DECOMPOSED, "#ood", NOON);
        respell(DECOMPOSED + "d/f", COMPOSED + "d/f", "cut", NOON);

        update();
        assertThat(heard).containsExactly("suspect " + DECOMPOSED, "suspect " + COMPOSED + "d/f");
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 2, 2, 2, 0));
        assertThat(verify()).containsExactly("CORRUPT " + DECOMPOSED, "CORRUPT " + COMPOSED + "d/f");

        respell(DECOMPOSED, COMPOSED, "good", NOON);
        respell(COMPOSED + "d/f", DECOMPOSED + "d/f", "edited", LATER);
        update();
        assertThat(heard).containsExactly("suspect " + DECOMPOSED + "d/f");
    }

    @Test
    void aSoundCopyOrAnEditIsOnlyMoved() throws IOException {
        put(COMPOSED + "1", "same", NOON);
        put(COMPOSED + "2", "before", NOON);
        scan();
        respell(COMPOSED + "1", DECOMPOSED + "1", "same", NOON);
        respell(COMPOSED + "2", DECOMPOSED + "2", "edited", LATER);

        update();
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 1, 2, 0, 0));
        assertThat(digestOf(DECOMPOSED + "2")).contains(sha256("edited"));
    }

    @Test
    void aRecordedTwinNeverStandsIn() throws IOException {
        put(COMPOSED + "1", "one", NOON);
        put(COMPOSED + "2", "two", NOON);
        put(DECOMPOSED + "2", "TWO", NOON);
        scan();
        put(DECOMPOSED + "1", "ONE", NOON);
        Files.delete(pathOf(COMPOSED + "2"));

        update();
        assertThat(summary).isEqualTo(new UpdateSummary(1, 1, 0, 0, 0, 0));
    }

    @Test
    void aCopyAsTheRootIsKnownByItsRespelledFiles() throws IOException {
        put(COMPOSED, "good", NOON);
        scan();
        root = scratch.resolve("copy");
        put(DECOMPOSED, "#ood", NOON);

        update(defaults().root(root));
        assertThat(heard).containsExactly("suspect " + DECOMPOSED);
    }

    @Test
    void aFileThatHasAlsoMovedIsFollowedByItsName() throws IOException {
        put("old/" + COMPOSED, "good", NOON);
        put("old/twin" + COMPOSED, "one", NOON);
        put("old/twin" + DECOMPOSED, "two", NOON);
        scan();
        root = scratch.resolve("copy");
        put("new/" + DECOMPOSED, "#ood", NOON);
        put("new/twin" + COMPOSED, "one", NOON);
        put("new/twin" + DECOMPOSED, "two", NOON);

        update(defaults().root(root));
        assertThat(heard).containsExactly("suspect new/" + DECOMPOSED);
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 1, 3, 1, 0));
    }

    @Test
    void aSuspectFileIsNotToBeSyncedOverItsCopyInTheOtherForm() throws IOException {
        List<String> names = List.of(COMPOSED, COMPOSED + "d/f", COMPOSED + "new", COMPOSED + "twin");
        put(DECOMPOSED + "twin", "twin", NOON);
        for (String name : names) {
            put(name, "good", NOON);
        }
        scan();
        for (String name : names) {
            put(name, "#ood", NOON);
        }
        update(defaults().rehash(true));
        root = scratch.resolve("backup");
        put(DECOMPOSED, "good", NOON);
        put(DECOMPOSED + "d/f", "good", NOON);
        put(DECOMPOSED + "twin", "twin", NOON);
        scanner().build().scan(root, home.resolve("backup"));

        List<String> byPath = new ArrayList<>();
        List<String> byContent = new ArrayList<>();
        try (Snapshot source = Snapshot.open(file);
                Snapshot backup = Snapshot.open(home.resolve("backup"))) {
            Unsynced.byPath(source, backup, entry -> byPath.add(entry.path().toString()), _ -> true);
            Unsynced.byContent(
                    source, backup, entry -> byContent.add(entry.path().toString()), _ -> true);
        }
        assertThat(byPath).containsExactly(COMPOSED + "new", COMPOSED + "twin").isEqualTo(byContent);
    }
}
