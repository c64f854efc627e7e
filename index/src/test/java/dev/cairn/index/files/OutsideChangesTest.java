package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.ScanReport.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What people do to a database's files with other tools, and whose file each ID means afterwards. */
class OutsideChangesTest {
    // Zoe's file was indexed first, so a fresh scan, which goes by name, would give these the other way round.
    private static final ItemId ZOES = id("profile.json");
    private static final ItemId ANNS = withIndex("profile.json", 1);

    @TempDir
    Path parent;

    private Path root;
    private FileDatabase db;

    @BeforeEach
    void open() throws IOException {
        root = parent.resolve("db");
        db = FileDatabase.open(root);
        ItemId users = db.createDirectory("users", databaseId());
        for (String name : List.of("zoe", "ann")) {
            ItemId profile = db.createFile("profile.json", db.createDirectory(name, users));
            db.overwriteExisting(profile, name.getBytes(UTF_8));
            // The two look alike in all but their inodes and their folders.
            Files.setLastModifiedTime(db.locateAbsolute(profile), FileTime.from(Instant.ofEpochSecond(1_000_000, 5)));
        }
        scan(ScanPolicy.ADD_NEW);
    }

    @AfterEach
    void close() throws IOException {
        db.close();
    }

    private void shell(String script) throws Exception {
        Shell.run(root, script);
    }

    private void whileClosed(String script) throws Exception {
        db.close();
        shell(script);
        db = FileDatabase.open(root);
    }

    private ScanReport scan(ScanPolicy policy) throws IOException {
        return db.scanForChanges(databaseId(), policy, true);
    }

    private String read(ItemId id) throws IOException {
        return new String(db.readExisting(id), UTF_8).strip();
    }

    private void assertEachHasHerOwn() throws IOException {
        assertThat(List.of(read(ZOES), read(ANNS))).containsExactly("zoe", "ann");
    }

    private void assertLost(ItemId id) {
        assertThatThrownBy(() -> db.locateRelative(id)).hasMessageContaining("has vanished");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mv users people",
                "mv users/zoe/profile.json .",
                "mkdir -p a/b; mv users/zoe a/b/other",
                "cd users; mv ann x; mv zoe ann; mv x zoe",
                "cd users; mv ann/profile.json .; mv zoe/profile.json ann; mv profile.json zoe",
                "mv users people; mkdir -p users/zoe; echo eve > users/zoe/profile.json",
                "mv users people; echo zoe > draft; mv draft people/zoe/profile.json",
                "cp -a users backup; mv users people",
                "cp -al users backup; mv users people",
                "mv users/zoe/profile.json .; echo eve > users/zoe/profile.json",
                "echo eve > ../eve; mv users/zoe/profile.json .; sleep 0.02; mv ../eve users/zoe/profile.json",
                "cp -a users people; rm -r users",
                "cp -r users ../copy; rm -r users; mv ../copy users",
                "cp -a users backup; echo zoe > draft; mv draft users/zoe/profile.json; echo old > backup/zoe/profile.json",
                "cd ..; cp -a db copy; rm -r db; mv copy db; mv db/users db/people"
            })
    void idsFollowTheirFiles(String script) throws Exception {
        whileClosed(script);
        assertEachHasHerOwn();
        assertThat(db.locateRelative(ZOES).toString()).doesNotStartWith("backup");
        whileClosed("true");
        assertEachHasHerOwn();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rm -r users/zoe; mkdir users/bob; echo bob > users/bob/profile.json",
                "mkdir a b; cp -p users/zoe/profile.json a; cp -p users/zoe/profile.json b; rm users/zoe/profile.json",
                "mkdir a b; ln users/zoe/profile.json a; mv users/zoe/profile.json b",
                "mv users/zoe/profile.json users/zoe/other.json; echo bob > profile.json"
            })
    void noOtherFileGetsTheSlotOfALostOne(String script) throws Exception {
        whileClosed(script);
        assertLost(ZOES);
        assertThat(read(ANNS)).isEqualTo("ann");
        assertThat(db.createFile("profile.json", id("users"))).isNotEqualTo(ZOES);
    }

    @Test
    void aFileIsKnownAfterAnOverwriteAndAfterAnEditorHasSavedItTwice() throws Exception {
        db.overwriteExisting(ZOES, "zoe\n".getBytes(UTF_8));
        // The second save may well get the first inode again.
        whileClosed("mv users/zoe/profile.json .; for i in 1 2; do echo ann > x; mv x users/ann/profile.json; done");
        whileClosed("mv users/ann/profile.json users");
        assertEachHasHerOwn();
    }

    @Test
    void aCopiedFolderIsKnownByItsFiles() throws Exception {
        ItemId empty = db.writeNew(withIndex("empty", 5), id("users"));
        whileClosed("mkdir other; cp -a users other; rm -r users");
        assertThat(db.locateRelative(empty)).hasToString("other/users/empty");
        assertThat(db.lostItems()).isEmpty();
    }

    @Test
    void anAbsentDiskKeepsItsSlotsThroughReopeningsAndCheckpoints() throws Exception {
        whileClosed("mv users ../disk; mkdir users; echo new > profile.json");
        assertLost(ZOES);
        assertThat(db.lostItems())
                .extracting(Change::id, change -> change.path().toString())
                .contains(tuple(ZOES, "users/zoe/profile.json"), tuple(id("ann"), "users/ann"));
        whileClosed("mkdir many; cd many; seq 1100 | xargs touch");
        db.delete(id("many"), true);
        assertThat(root.resolve(".cairn/log/00000001.log")).doesNotExist();
        // A plain copy has nothing in common with the original but its path.
        whileClosed("cp -r ../disk/* users");
        assertEachHasHerOwn();
        assertThat(db.lostItems()).isEmpty();
    }

    @Test
    void whatWasLostFromADeletedFolderKeepsItsSlot() throws Exception {
        whileClosed("mv users ../disk; mkdir users");
        db.delete(id("users"), false);
        assertThat(db.createFile("profile.json", databaseId()).index()).isEqualTo(2);
        whileClosed("mv ../disk elsewhere");
        assertEachHasHerOwn();
    }

    @Test
    void aLostIdGoesToWhatIsCreatedAtItsPathOrClaimsItOrIsFreed() throws Exception {
        whileClosed("mv users/ann ..; rm users/zoe/profile.json");
        db.importItem(parent.resolve("ann"), id("users"));
        assertThat(read(ANNS)).isEqualTo("ann");
        assertThat(db.createFile("profile.json", id("zoe"))).isEqualTo(ZOES);

        whileClosed("rm -r users/*");
        db.writeNew(id("ann"), databaseId());
        assertThat(db.createFile("profile.json", id("ann")).index()).isEqualTo(2);
        assertThat(db.forgetLostItems()).isEqualTo(3);
        whileClosed("touch profile.json");
        assertThat(db.locateRelative(ZOES)).hasToString("profile.json");
    }

    @Test
    void theReportShowsAMoveWithOneIdAndAReplacementNotAtAll() throws Exception {
        shell("mv users/zoe/profile.json .; echo ann > x; mv x users/ann/profile.json");
        ScanReport detected = scan(ScanPolicy.DETECT_ONLY);
        assertThat(detected.removed()).containsExactly(new Change(ZOES, Path.of("users/zoe/profile.json")));
        assertThat(detected.added()).containsExactly(new Change(ZOES, Path.of("profile.json")));
        assertThat(detected.unchangedCount()).isEqualTo(4);
        assertThat(scan(ScanPolicy.ADD_NEW).added()).isEqualTo(detected.added());
        assertEachHasHerOwn();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void removingWhatIsNewSparesWhatHasMovedOrMightHave(boolean recursive) throws Exception {
        shell("""
                mkdir -p new/deep junk/deep a b; mv users/zoe new/deep; touch new/note
                ln users/ann/profile.json a; mv users/ann/profile.json b
                """);
        List<Change> strangers = db.findStrangers(databaseId(), recursive);
        assertThat(strangers)
                .extracting(change -> change.path().toString())
                .isEqualTo(recursive ? List.of("junk", "junk/deep", "new/note") : List.of("junk"));
        db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, recursive);
        assertThat(read(ZOES)).isEqualTo("zoe");
        assertThat(root.toFile().list()).containsExactlyInAnyOrder(".cairn", "users", "new", "a", "b");
        assertThat(Files.exists(root.resolve("new/note"))).isEqualTo(!recursive);
    }

    @Test
    void removingWhatIsNewSparesAFileThatWasEditedAndMoved() throws Exception {
        shell("sed -i s/z/Z/ users/zoe/profile.json; touch junk; cp users/zoe/profile.json .; rm -r users/zoe");
        scan(ScanPolicy.REMOVE_NEW);
        assertThat(root.toFile().list()).containsExactlyInAnyOrder(".cairn", "users", "profile.json");
    }

    @Test
    void whatHasLeftAFolderDoesNotLoseItsSlotWhenThatIsDeleted() throws Exception {
        shell("mv users/zoe/profile.json .");
        db.delete(id("zoe"), true);
        assertThat(db.createFile("profile.json", id("users"))).isNotEqualTo(ZOES);
        scan(ScanPolicy.ADD_NEW);
        assertEachHasHerOwn();
    }

    @Test
    void deletingAFileThatHasMovedDoesNotFreeItsSlot() throws Exception {
        shell("mv users/zoe/profile.json .");
        db.delete(ZOES, false);
        assertLost(ZOES);
        assertThat(db.createFile("profile.json", id("users"))).isNotEqualTo(ZOES);
        scan(ScanPolicy.ADD_NEW);
        assertEachHasHerOwn();
    }

    @Test
    void aFileOnAnAbsentDiskCannotBeDeleted() throws Exception {
        shell("mv users/zoe ../disk; mkdir users/zoe");
        assertThatThrownBy(() -> db.delete(ZOES, false)).hasMessageContaining("its disk is not mounted");
        shell("rmdir users/zoe; mv ../disk users/zoe");
        assertEachHasHerOwn();
    }

    @Test
    void aScanOfOneFolderKnowsWhatCameFromAnother() throws Exception {
        ItemId inbox = db.createDirectory("inbox", databaseId());
        shell("mv users/ann/profile.json users/zoe inbox");
        db.scanForChanges(inbox, ScanPolicy.ADD_NEW, false);
        assertEachHasHerOwn();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sed -i s/z/Z/ users/zoe/profile.json; mv users/zoe/profile.json inbox",
                "sed -i s/z/Z/ users/zoe/profile.json; mv users/zoe inbox/other",
                "sed -i s/z/Z/ users/zoe/profile.json; mv users/zoe/profile.json inbox; rm -r users"
            })
    void removingWhatIsNewFromOneFolderSparesAFileThatWasEditedAndMovedThere(String script) throws Exception {
        ItemId inbox = db.createDirectory("inbox", databaseId());
        shell(script + "; touch junk inbox/junk");
        assertThat(db.findStrangers(inbox, true)).extracting(Change::path).containsExactly(Path.of("inbox/junk"));
        db.scanForChanges(inbox, ScanPolicy.REMOVE_NEW, true);
        assertThat(Shell.run(root, "find inbox -type f | xargs cat; ls junk").lines())
                .containsExactly("Zoejunk");
        assertThat(db.getIdsByName("junk")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mv users/zoe old; mkdir users/zoe; echo eve > users/zoe/profile.json",
                "mv users people; mkdir -p users/zoe; echo eve > users/zoe/profile.json",
                "mv users/zoe/profile.json .; echo eve > users/zoe/profile.json",
                "cd users; mv ann x; mv zoe ann; mv x zoe",
                "echo zoe > x; mv x users/zoe/profile.json; mv users/zoe old; mkdir users/zoe; touch users/zoe/profile.json",
                "sleep 0.012; cp -al users backup; echo zoe > draft; mv draft users/zoe/profile.json"
            })
    void aScanOfOneFolderGivesNoIdToAReplacement(String script) throws Exception {
        shell(script + "; touch elsewhere");
        db.scanForChanges(id("zoe"), ScanPolicy.ADD_NEW, true);
        assertEachHasHerOwn();
        assertThat(db.getIdsByName("elsewhere")).isEmpty();
        scan(ScanPolicy.ADD_NEW);
        assertEachHasHerOwn();
        assertThat(db.locateRelative(ZOES).toString()).doesNotStartWith("backup");
    }

    @Test
    void aFolderThatIsRenamedAgainAndAgainKeepsItsItemsWithoutBeingListed() throws Exception {
        for (String rename : List.of("mv users people", "mv people folk", "mv folk users")) {
            shell(rename);
            assertThat(db.scanForChanges(databaseId(), ScanPolicy.ADD_NEW, false)
                            .added())
                    .hasSize(5);
            assertEachHasHerOwn();
        }
        assertThat(db.getParent(id("zoe"))).isEqualTo(id("users"));
    }

    @Test
    void aLogWithoutFingerprintsFollowsWhatIsOlderThanIt() throws Exception {
        openFirstFormatAfter("mv renamed again");
        assertThat(db.locateRelative(withIndex("a.txt", 70_000))).hasToString("again/a.txt");
    }

    @Test
    void aLogWithoutFingerprintsFollowsNothingNewer() throws Exception {
        openFirstFormatAfter("rm a.txt; mkdir new; touch new/a.txt");
        assertLost(id("a.txt"));
    }

    private void openFirstFormatAfter(String script) throws Exception {
        root = Files.createDirectory(parent.resolve("first"));
        Scratch.copy(Path.of("src/test/formats/1/files"), root);
        // The pause takes the file system's clock past the log's last write.
        whileClosed("touch .cairn/log/manifest; sleep 0.05; " + script);
    }

    @Test
    void aRebuildKnowsWhatLayBelowAFolderWhoseRecordIsDamaged() throws Exception {
        db.close();
        Path log = root.resolve(".cairn/log/00000001.log");
        Damage.flip(log, Files.readString(log, ISO_8859_1).indexOf("users"), 0);
        db = FileDatabase.open(root, FileDatabaseOption.REBUILD_IF_DAMAGED);
        assertEachHasHerOwn();
        assertThat(db.getAll(true)).containsExactly(id("ann"), ZOES, ANNS, id("users"), id("zoe"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"echo junk | tee .cairn/log/*", "rm .cairn/log/*", "rm -r .cairn/log"})
    void aRebuildFromNothingDoesNotDealOutTheSlotsOfNamesakesAgain(String damage) throws Exception {
        db.close();
        shell(damage);
        db = FileDatabase.open(root, FileDatabaseOption.REBUILD_IF_DAMAGED);
        assertLost(ZOES);
        assertLost(ANNS);
        assertThat(db.getIdsByName("profile.json")).hasSize(2);
        assertThat(db.locateRelative(id("zoe"))).hasToString("users/zoe");
    }

    @Test
    void noRebuildGivesAFileTheSlotThatANamesakeHad() throws Exception {
        ItemId bobs = db.createFile("profile.json", db.createDirectory("bob", id("users")));
        db.delete(ZOES, false);
        List<ItemId> old = new ArrayList<>(List.of(ZOES, ANNS, bobs));
        for (int rebuilds = 0; rebuilds < 2; rebuilds++) {
            db.close();
            shell("rm .cairn/log/*");
            db = FileDatabase.open(root, FileDatabaseOption.REBUILD_IF_DAMAGED);
            assertThat(db.getIdsByName("profile.json")).hasSize(2).doesNotContainAnyElementsOf(old);
            old.addAll(db.getIdsByName("profile.json"));
        }
    }

    @Test
    void aLogThatHasLostItsManifestAndItsHeaderIsNotTakenForNoLog() throws Exception {
        db.close();
        shell("rm .cairn/format .cairn/log/manifest");
        assertThatThrownBy(() -> FileDatabase.open(root)).isInstanceOf(StoreFormatException.class);
        assertThatThrownBy(() -> FileDatabase.openReadOnly(root)).isInstanceOf(StoreFormatException.class);
        db = FileDatabase.open(root, FileDatabaseOption.REBUILD_IF_DAMAGED);
        assertEachHasHerOwn();
    }

    @Test
    void aDatabaseWhoseRootHasBeenReplacedChangesNothingInTheNewOne() throws Exception {
        shell("cd ..; mv db old; cp -a old db");
        assertThatThrownBy(() -> db.createFile("x", databaseId())).hasMessageContaining("while the store is open");
        assertThatThrownBy(() -> db.overwriteExisting(ZOES, new byte[0])).hasMessageContaining("moved, replaced");
        assertThat(root.resolve("users/zoe/profile.json")).hasContent("zoe");
    }
}
