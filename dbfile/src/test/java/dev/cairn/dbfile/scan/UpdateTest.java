package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateTest extends TreeCase {
    @Test
    void aNewInodeOrChangeTimeHasAFileReadUnlessTimesAreTrusted() throws IOException {
        scan("a", "b", "c");
        assertThat(update().hashedCount()).isZero();
        replace("a", "a");
        Trees.rewriteUnderSameTime(root.resolve("b"), "b");
        assertThat(update().hashedCount()).isEqualTo(2);
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 0, 0, 0, 0));
        replace("a", "#");
        rot("b");
        assertThat(update(defaults().trustTimes(true)).hashedCount()).isZero();
        assertThat(verify()).containsExactly("CORRUPT a", "CORRUPT b");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void rotIsSuspectUntilItIsAccepted(boolean rehash) throws IOException {
        scan("sound", "victim");
        rot("victim");
        for (int round = 0; round < 2; round++) {
            assertThat(update(defaults().rehash(rehash)).hashedCount()).isEqualTo(rehash ? 2 : 1);
            assertThat(heard).containsExactly("suspect victim");
            assertThat(verify()).containsExactly("CORRUPT victim");
        }
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            assertThat(at(snapshot, "victim").entry().digest()).contains(sha256("#ictim"));
            assertThat(at(snapshot, "victim").digestBeforeDamage()).contains(sha256("victim"));
        }
        update(defaults().accept(true));
        assertThat(heard).containsExactly("ACCEPTED victim");
        assertThat(verify()).isEmpty();
        assertThat(update().hashedCount()).isZero();
    }

    @Test
    void aSuspectStaysSoThroughAnEditAndIsClearedByItsOldContent() throws IOException {
        scan("victim");
        Trees.rewriteUnderSameTime(root.resolve("victim"), "vic");
        update();
        write("victim", "vic, edited", NOON.plusSeconds(60));
        assertThat(verify()).containsExactly("CORRUPT victim");
        update();
        assertThat(heard).containsExactly("suspect victim");
        write("victim", "victim", NOON.plusSeconds(120));
        assertThat(verify()).isEmpty();
        update();
        assertThat(heard).isEmpty();
        assertThat(digestOf("victim")).contains(sha256("victim"));
    }

    @Test
    void aReplacementUnderTheSameTimeIsSuspectAndHasItsOwnDigest() throws IOException {
        write("first", "v1", NOON);
        write("second", "v1", NOON);
        scan();
        replace("second", "v2");
        update();
        assertThat(heard).containsExactly("suspect second");
        assertThat(digestOf("second")).contains(sha256("v2"));
    }

    @Test
    void withoutACompanionASuspectKeepsItsOldDigest() throws IOException {
        scan("victim");
        rot("victim");
        update();
        scanner().companion(false).build().update(file, defaults());
        assertThat(heard).containsExactly("suspect victim");
        assertThat(meta).doesNotExist();
        assertThat(digestOf("victim")).contains(sha256("victim"));
        assertThat(verify()).containsExactly("CORRUPT victim");
    }

    @Test
    void theAlgorithmCannotChangeWhileAFileIsSuspect() throws IOException {
        scan("victim");
        rot("victim");
        update();
        TreeScanner other = scanner().hash(HashAlgorithm.SHA_1).build();
        assertThatThrownBy(() -> other.update(file, defaults())).hasMessageContaining("victim is suspect");
        other.update(file, defaults().accept(true));
        assertThat(verify()).isEmpty();
    }

    @Test
    void theFilesOfARenamedFolderAreNotReadAgain() throws IOException {
        plant("old/a", "old/deep/b");
        Files.createLink(root.resolve("old/same"), root.resolve("old/a"));
        scan();
        move("old", "new");
        assertThat(update().hashedCount()).isZero();
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 0, 3, 0, 0));
        assertThat(digestOf("new/deep/b")).contains(sha256("old/deep/b"));
    }

    @Test
    void aRenameDoesNotBlessRot() throws IOException {
        scan("old/sound", "old/victim", "single");
        rot("old/victim");
        rot("single");
        move("old", "new");
        move("single", "renamed");
        update();
        assertThat(verify()).containsExactly("CORRUPT new/victim", "CORRUPT renamed");
    }

    @Test
    void suspicionGoesWithARenamedFileAndNotWithItsName() throws IOException {
        scan("victim");
        rot("victim");
        update();
        move("victim", "victim.bad");
        write("victim", "a fresh start", NOON.plusSeconds(60));
        update();
        assertThat(verify()).containsExactly("CORRUPT victim.bad");
    }

    @Test
    void filesThatSwapNamesUnderOneTimeAreSound() throws IOException {
        scan("a", "b");
        move("a", "spare");
        move("b", "a");
        move("spare", "b");
        update(defaults().trustTimes(true));
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 0, 2, 0, 0));
        assertThat(digestOf("a")).contains(sha256("b"));
    }

    @Test
    void changesAreCounted() throws IOException {
        scan("edited", "gone", "gone too", "linked", "moved", "same");
        write("edited", "anew", NOON.plusSeconds(60));
        plant("new", "folder/new");
        Files.delete(root.resolve("gone"));
        Files.delete(root.resolve("gone too"));
        Files.createLink(root.resolve("second name"), root.resolve("linked"));
        move("moved", "folder/moved");
        update();
        assertThat(summary).isEqualTo(new UpdateSummary(3, 2, 1, 1, 0, 0));
    }

    @Test
    void aTreeMayBeAtANewPlaceButAnotherIsRefused() throws IOException {
        scan("a");
        root = Files.move(root, scratch.resolve("elsewhere"));
        assertThat(update(defaults().root(root)).hashedCount()).isZero();
        Files.move(root, scratch.resolve("unplugged"));
        plant("stranger");
        assertThatThrownBy(this::update).hasMessageContaining("another directory");
        assertThat(paths()).containsExactly(".", "a");
        update(defaults().force(true));
        assertThat(paths()).containsExactly(".", "stranger");
    }

    @Test
    void filtersThatLeaveOutEverythingAreBlamedAndNotTheDisk() throws IOException {
        scan("a", "d/b");
        TreeScanner blind =
                scanner().filter(ScanFilter.ofRules(List.of(), List.of("."))).build();
        assertThatThrownBy(() -> blind.update(file, defaults()))
                .hasMessageContaining("the filters leave out all of its files")
                .hasMessageNotContaining("disk");
    }

    @Test
    void anExcludedSuspectIsLeftOutAndADeletedOneIsNot() throws IOException {
        scan("deleted", "note", "tmp/excluded");
        rot("deleted");
        rot("tmp/excluded");
        update();
        Files.delete(root.resolve("deleted"));
        scanner()
                .filter(ScanFilter.ofRules(List.of(), List.of("d:tmp")))
                .build()
                .update(file, defaults());
        assertThat(heard).containsExactly("GONE deleted", "LEFT_OUT tmp/excluded");
    }

    @Test
    void theResultShowsASuspectFileToACallerWithoutAListener() throws IOException {
        assertThat(scan("sound", "victim").changes()).isEmpty();
        rot("victim");
        ScanResult result = TreeScanner.builder().build().update(file, defaults());
        assertThat(result.changes()).contains(new UpdateSummary(0, 0, 1, 0, 1, 0));
        assertThat(result.failedCount()).isZero();
        assertThat(result.isComplete()).isFalse();
        assertThat(update(defaults().accept(true)).isComplete()).isTrue();
    }

    @Test
    void aScanNamesTheSuspectsOfTheSnapshotThatItReplaces() throws IOException {
        scan("sound", "victim");
        rot("victim");
        update();
        scanner().build().scanReplacing(root, file);
        assertThat(heard).containsExactly("SNAPSHOT_REPLACED victim");
    }

    @Test
    void theSameRootMayHaveAllNewFiles() throws IOException {
        scan("a");
        plant("b");
        Files.delete(root.resolve("a"));
        update();
        assertThat(summary).isEqualTo(new UpdateSummary(1, 1, 0, 0, 0, 0));
    }

    @Test
    void anUpdateThatIsOvertakenKeepsTheOthersWork() throws IOException {
        scan("victim");
        rot("victim");
        ScanListener overtaking = new ScanListener() {
            @Override
            public void suspect(BytePath path) {
                assertThatCode(() -> {
                            plant("late");
                            update();
                        })
                        .doesNotThrowAnyException();
            }
        };
        assertThatThrownBy(() -> scanner().listener(overtaking).build().update(file, defaults()))
                .hasMessageContaining("another program has replaced it");
        assertThat(paths()).contains("late");
        assertThat(verify()).containsExactly("CORRUPT victim");
    }

    @Test
    void resumeTakesATreeAtANewPlaceAndChecksumsItsDigests() throws IOException {
        plant("a");
        assertThatThrownBy(() -> Stops.afterHashing(0).scan(root, file)).isInstanceOf(ScanCancelledException.class);
        root = Files.move(root, scratch.resolve("elsewhere"));
        assertThat(scanner().build().resume(file, root).hashedCount()).isOne();
        flip(file, Files.size(file) - 10);
        assertThat(verify()).containsExactly("DAMAGED_DIGEST a");
    }

    @Test
    void filtersAreStoredAndUsedOnRequest() throws IOException {
        plant("a", "cache/junk");
        scanner()
                .filter(ScanFilter.ofRules(List.of(), List.of("d:^cache$")))
                .oneFileSystem(true)
                .build()
                .scan(root, file);
        update(defaults().keepFilters(true));
        assertThat(heard).isEmpty();
        assertThat(paths()).containsExactly(".", "a");
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.companion().orElseThrow().excludes()).containsExactly("d:^cache$");
            assertThat(snapshot.companion().orElseThrow().oneFileSystem()).isTrue();
        }
        update();
        assertThat(heard).containsExactly("filters dropped");
        assertThat(paths()).contains("cache/junk");
        Files.delete(meta);
        assertThatThrownBy(() -> update(defaults().keepFilters(true))).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aStoppedUpdateKeepsItsHashingOfTheFilesThatStayTheSame() throws IOException {
        scan("a", "victim");
        plant("b", "c", "d");
        rot("victim");
        assertThatThrownBy(() -> Stops.afterHashing(4).update(file, defaults()))
                .isInstanceOf(ScanCancelledException.class);
        assertThat(paths()).containsExactly(".", "a", "victim");
        assertThat(Trees.names(home)).containsExactly("db", "db.meta", "db.progress");
        // The first record, which is that of b, is damaged, and c has changed since it was read.
        flip(home.resolve("db.progress"), 50);
        rot("c");
        assertThat(update().hashedCount()).isEqualTo(2);
        assertThat(verify()).containsExactly("CORRUPT victim");
        assertThat(Trees.names(home)).containsExactly("db", "db.meta");
    }
}
