package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static dev.cairn.index.files.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreLockedException;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.testing.Depth;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A database beside other users, readers and databases. What is in {@code far} is on another file system. */
class NeighboursTest {
    private static final ItemId FILE = withIndex("a.txt", 4);
    private static final ItemId FOLDER = id("folder");

    private Scratch scratch;
    private Path root;
    private Path far;
    private SimulatedDisk disk;
    private FileDatabase db;

    @BeforeEach
    void create() throws IOException {
        scratch = new Scratch();
        root = scratch.path.resolve("db");
        far = scratch.path.resolve("far");
        open();
        db.writeNew(FILE, db.writeNew(FOLDER, databaseId()));
    }

    private void open() throws IOException {
        disk = new SimulatedDisk(scratch.path);
        disk.mountPoint = far;
        db = new FileDatabase(disk, root);
    }

    @AfterEach
    void close() throws IOException {
        db.close();
        scratch.close();
    }

    private String shell(String script) throws Exception {
        return Shell.run(scratch.path, script);
    }

    private void assumeSuperuser() throws Exception {
        assumeTrue(shell("touch probe; chown 1234:1234 probe 2>/dev/null && echo yes; rm probe")
                .equals("yes"));
    }

    @Test
    void aReaderWritesNothingAndNeedsNoLock() throws Exception {
        shell("mv db/folder db/renamed; touch db/new db/.cairn-00000000-00000000-0000000000000000.tmp");
        Map<Path, String> before = Damage.everyFile(root);
        try (FileDatabase reader = FileDatabase.openReadOnly(root)) {
            assertThat(reader.locateRelative(FILE)).hasToString("renamed/a.txt");
            assertThat(reader.logWasDamagedAtOpen()).isFalse();
            assertThat(reader.findStrangers(databaseId(), true)).isEmpty();
            assertThat(reader.exportItem(FILE, far, ExportMode.COPY)).isEmptyFile();
            for (ThrowingCallable change : List.<ThrowingCallable>of(
                    () -> reader.createFile("x", databaseId()),
                    () -> reader.overwriteExisting(FILE, new byte[1]),
                    () -> reader.delete(FILE, false),
                    () -> reader.exportItem(FILE, far, ExportMode.MOVE),
                    () -> reader.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true),
                    () -> reader.migrateDatabase(far),
                    reader::forgetLostItems)) {
                assertThatIllegalStateException().isThrownBy(change).withMessageContaining("read-only");
            }
        }
        assertThat(Damage.everyFile(root)).isEqualTo(before);
    }

    @Test
    void aReaderMakesNoDatabaseAndMendsNone() throws Exception {
        assertThatThrownBy(() -> FileDatabase.openReadOnly(far)).isInstanceOf(NoSuchFileException.class);
        try (FileDatabase reader = FileDatabase.openReadOnly(root.resolve("folder"))) {
            assertThat(reader.getAll(true)).containsExactly(id("a.txt"));
        }
        db.writeNew(withIndex("b.txt", 5), databaseId());
        db.close();
        Path log = root.resolve(".cairn/log/00000001.log");
        Damage.flip(log, Files.readString(log, ISO_8859_1).indexOf("a.txt"), 0);
        Map<Path, String> before = Damage.everyFile(root);
        assertThatThrownBy(() -> FileDatabase.openReadOnly(root)).isInstanceOf(StoreFormatException.class);
        try (FileDatabase reader = FileDatabase.openReadOnly(root, FileDatabaseOption.REBUILD_IF_DAMAGED)) {
            assertThat(reader.getAll(true)).containsExactly(id("a.txt"), withIndex("b.txt", 5), FOLDER);
            assertThat(reader.logWasDamagedAtOpen()).isTrue();
        }
        assertThat(Damage.everyFile(root)).isEqualTo(before);
    }

    @Test
    void anOverwriteKeepsTheOwnerTheGroupAndEveryBit() throws Exception {
        assumeSuperuser();
        shell("chown 1234:5678 db/folder/a.txt; chmod 7750 db/folder/a.txt");
        db.overwriteExisting(FILE, new byte[] {1});
        assertThat(shell("stat -c '%u:%g %a %s' db/folder/a.txt")).isEqualTo("1234:5678 7750 1");
    }

    @Test
    void aMoveToAnotherFileSystemKeepsThemTooAndACopyLendsNoRights() throws Exception {
        assumeSuperuser();
        shell("cd db/folder; ln -s a.txt link; chown -hR 1234:5678 .; chmod 3770 .; chmod 6755 a.txt");
        String describe = "/folder; stat -c '%u:%g %a' . a.txt link";
        String original = shell("cd db" + describe);

        db.exportItem(FOLDER, far.resolve("copied"), ExportMode.COPY);
        assertThat(shell("cd far/copied" + describe).lines()).containsExactly("0:0 1770", "0:0 755", "0:0 777");
        db.migrateDatabase(far);
        assertThat(shell("cd far/db" + describe)).isEqualTo(original);
        db.exportItem(FOLDER, scratch.path, ExportMode.MOVE);
        assertThat(shell("cd ." + describe)).isEqualTo(original);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.txt", "late.txt"})
    void whatAnotherProgramWritesDuringAMoveIsNotLost(String name) throws Exception {
        Path file = root.resolve("folder").resolve(name);
        disk.hook = () -> {
            if (Files.exists(far.resolve("db")) && Files.exists(root)) {
                Files.writeString(file, "precious");
            }
        };
        assertThatThrownBy(() -> db.migrateDatabase(far)).hasMessageContaining("another program changed it");
        assertThat(file).hasContent("precious");
        assertThat(far).isEmptyDirectory();
        assertThat(db.locateAbsolute(db.createFile("afterwards", FOLDER))).hasParent(file.getParent());
    }

    @Test
    void theStateBelongsToTheRootsOwnerWhoeverLooks() throws Exception {
        assumeSuperuser();
        db.close();
        // The first root has a state directory that the superuser made, and the second has none yet.
        shell("chown 1234:5678 db db/folder; chmod 775 db/folder");
        for (Path directory : List.of(root, root.resolve("folder"))) {
            FileDatabase.open(directory).close();
            assertThat(Shell.run(directory, "find .cairn -printf '%U:%G\\n' | sort -u"))
                    .isEqualTo("1234:5678");
        }
        assertThat(shell("find db/folder/.cairn ! -perm -g+w; find db/.cairn -perm -o+w"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"3775, -g+w", "1775, -g+w", "1777, -go+w"})
    void whoeverMayWriteAStickyRootMayWriteItsState(String mode, String rights) throws Exception {
        shell("chmod " + mode + " db/folder");
        FileDatabase.open(root.resolve("folder")).close();
        assertThat(shell("find db/folder/.cairn ! -perm " + rights + " -o -perm -1000"))
                .isEmpty();
    }

    @Test
    void aReaderBesideAWriterThatSwapsFoldersHasTheLoggedIds() throws Exception {
        try (FileDatabase writer = FileDatabase.open(scratch.path.resolve("busy"))) {
            for (int person = 0; person < 2; person++) {
                ItemId folder = writer.createDirectory("person" + person, databaseId());
                writer.writeNew(withIndex("profile.json", person), folder);
                writer.createFile("only" + person, folder);
            }
            int swaps = Depth.quickOrThorough(40, 500);
            FutureTask<Void> swapping = new FutureTask<>(() -> swap(writer, swaps), null);
            Thread thread = Thread.ofPlatform().start(swapping);
            try {
                while (!swapping.isDone()) {
                    assertReaderHasTheLoggedIds();
                }
            } finally {
                thread.join();
            }
            swapping.get();
        }
    }

    @Test
    void aMoveThatFailedDoesNotPassForAWriterAtWork() throws Exception {
        disk.hook = () -> {
            if (Files.readString(root.resolve(".cairn/log/00000001.log"), ISO_8859_1)
                    .contains("b.txt")) {
                Files.deleteIfExists(root.resolve("folder/a.txt"));
            }
        };
        assertThatThrownBy(() -> db.rename(FILE, "b.txt")).isInstanceOf(NoSuchFileException.class);
        try (FileDatabase reader = FileDatabase.openReadOnly(root)) {
            assertThat(reader.getAll(true)).containsExactly(FOLDER);
        }
    }

    private static void swap(FileDatabase writer, int times) {
        try {
            for (int time = 0; time < times; time++) {
                ItemId aside = writer.rename(id("person0"), "aside");
                writer.rename(id("person1"), "person0");
                writer.rename(aside, "person1");
                writer.overwriteExisting(id("profile.json"), new byte[time]);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void assertReaderHasTheLoggedIds() throws IOException {
        try (FileDatabase reader = FileDatabase.openReadOnly(scratch.path.resolve("busy"))) {
            assertThat(reader.getAll(false)).hasSize(6);
            assertThat(reader.lostItems()).isEmpty();
            assertThat(reader.unreadableAtOpen()).isEmpty();
            for (int person = 0; person < 2; person++) {
                assertThat(reader.getParent(withIndex("profile.json", person)))
                        .isEqualTo(reader.getParent(id("only" + person)));
            }
        }
    }

    @Test
    void theStateOfAnInnerDatabaseIsNeverListedCopiedOrDeleted() throws Exception {
        FileDatabase.open(root.resolve("folder")).close();
        FileDatabase.open(root.resolve("new/inner")).close();
        shell("touch db/new/junk");
        assertThat(db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true).totalChangedCount())
                .isEqualTo(3);
        assertThat(db.getAll(true)).containsExactly(FILE, FOLDER, id("inner"), id("new"));

        db.duplicateItem(FOLDER, databaseId(), "twin");
        db.importItem(db.exportItem(id("new"), far, ExportMode.COPY), id("twin"));
        FileDatabase.open(far.resolve("other")).close();
        assertRefused(Problem.SOURCE_IS_DATABASE_STATE, () -> db.importItem(far.resolve("other/.cairn"), id("twin")));
        shell("rm -r far/other");
        for (ItemId holder : List.of(FOLDER, id("new"), databaseId())) {
            assertRefused(Problem.HOLDS_DATABASE, () -> db.delete(holder, true))
                    .hasMessageContaining("holds another database");
        }
        assertThat(shell("find . -name .cairn | sort").lines())
                .containsExactly("./db/.cairn", "./db/folder/.cairn", "./db/new/inner/.cairn");
    }

    @Test
    void aBackupOfHardLinksCanBeOpenBesideItsOriginal() throws Exception {
        db.close();
        shell("cp -al db backup");
        try (FileDatabase backup = FileDatabase.open(root.resolveSibling("backup"))) {
            db = FileDatabase.open(root);
            db.createFile("later.txt", databaseId());
            backup.delete(FILE, false);
        }
        assertThat(db.getAll(true)).containsExactly(FILE, FOLDER, id("later.txt"));
    }

    @Test
    void removingWhatIsNewLeavesTheFilesOfAnInnerDatabase() throws Exception {
        FileDatabase.open(root.resolve("inner")).close();
        shell("mkdir db/inner/sub; touch db/junk db/inner/first db/inner/sub/second");
        db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);
        shell("touch db/inner/sub/third");
        db.scanForChanges(id("sub"), ScanPolicy.REMOVE_NEW, true);
        assertThat(root.resolve("junk")).doesNotExist();
        assertThat(shell("cd db/inner; find * -type f | sort").lines())
                .containsExactly("first", "sub/second", "sub/third");
    }

    @Test
    void anInnerDatabaseMovesWithItsFolderButNotWhileItIsOpen() throws Exception {
        ItemId unusual = withIndex("b.txt", 9);
        try (FileDatabase inner = FileDatabase.open(root.resolve("folder"))) {
            inner.writeNew(unusual, databaseId());
            assertThatThrownBy(() -> db.migrateDatabase(far)).isInstanceOf(StoreLockedException.class);
            assertThatThrownBy(() -> db.exportItem(FOLDER, far, ExportMode.MOVE))
                    .isInstanceOf(StoreLockedException.class);
        }
        try (FileDatabase inner = FileDatabase.open(db.exportItem(FOLDER, far, ExportMode.MOVE))) {
            assertThat(inner.getAll(true)).contains(unusual);
        }
    }

    @Test
    void aFolderThatIsMerelyCalledLikeTheStateIsAnItemUntilItHoldsOne() throws Exception {
        ItemId named = db.createDirectory(".cairn", FOLDER);
        db.createFile("notes", named);
        db.close();
        open();
        assertThat(db.getByParent(named, true)).containsExactly(id("notes"));
        db.close();
        FileDatabase.open(root.resolve("folder")).close();
        db = FileDatabase.open(root, FileDatabaseOption.WITHOUT_SCAN);
        assertThat(db.getAll(true)).containsExactly(FILE, FOLDER);
        assertThat(Files.exists(root.resolve("folder/.cairn/notes"))).isTrue();
    }
}
