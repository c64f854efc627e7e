package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static dev.cairn.index.files.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Scratch;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreLockedException;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileDatabaseTest {
    @TempDir
    Path parent;

    private Path root;
    private FileDatabase db;

    record Note(String title, List<Integer> pages) {}

    @BeforeEach
    void open() throws IOException {
        root = parent.resolve("db");
        db = FileDatabase.createDatabase(parent, "db");
        db.writeNew(id("a.txt"), db.writeNew(id("folder"), databaseId()));
        db.overwriteExisting(id("a.txt"), "hello".getBytes(UTF_8));
    }

    @AfterEach
    void close() throws IOException {
        db.close();
    }

    private void reopen(FileDatabaseOption... options) throws IOException {
        db.close();
        db = FileDatabase.createDatabase(parent, "db", options);
    }

    @Test
    void eachRefusalHasItsOwnReasonAndChangesNothing() throws IOException {
        Path outside =
                Files.writeString(Files.createDirectory(parent.resolve("out")).resolve("a.txt"), "theirs");
        assertRefused(Problem.NO_MATCHING_ID, () -> db.readExisting(withIndex("a.txt", 1)));
        assertRefused(Problem.ID_ALREADY_EXISTS, () -> db.writeNew(id("a.txt"), databaseId()));
        assertRefused(
                Problem.ID_ALREADY_EXISTS, () -> db.exportItem(id("a.txt"), outside.getParent(), ExportMode.MOVE));
        assertRefused(Problem.ID_ALREADY_EXISTS, () -> db.createFile("a.txt", id("folder")));
        assertRefused(Problem.NOT_A_DIRECTORY, () -> db.createFile("x", id("a.txt")));
        assertRefused(Problem.NOT_A_FILE, () -> db.readExisting(id("folder")));
        assertRefused(Problem.ROOT_ID_UNSUPPORTED, () -> db.rename(databaseId(), "x"));
        assertRefused(Problem.IDENTICAL_SOURCE_DESTINATION, () -> db.migrateDatabase(parent));
        assertRefused(Problem.IDENTICAL_SOURCE_DESTINATION, () -> db.migrateItem(id("a.txt"), id("folder")));
        assertRefused(Problem.DESTINATION_INSIDE_SOURCE, () -> db.migrateDatabase(root.resolve("new")));
        assertRefused(Problem.DESTINATION_INSIDE_SOURCE, () -> db.importItem(parent, databaseId()));
        assertRefused(Problem.IMPORT_SOURCE_INSIDE_DATABASE, () -> db.importItem(root.resolve("folder"), databaseId()));
        Path wayIn = Files.createSymbolicLink(parent.resolve("way-in"), root);
        assertRefused(
                Problem.EXPORT_DESTINATION_INSIDE_DATABASE,
                () -> db.exportItem(id("a.txt"), wayIn.resolve("new"), ExportMode.COPY));
        assertRefused(Problem.DIRECTORY_NOT_EMPTY, () -> db.delete(databaseId(), false));
        for (String name : List.of("", "..", "../x", "a/b", "n".repeat(256))) {
            assertRefused(Problem.INVALID_NAME, () -> db.createFile(name, databaseId()));
        }
        assertRefused(Problem.INVALID_NAME, () -> db.createFile(".cairn", databaseId()));
        assertRefused(
                Problem.INVALID_NAME, () -> db.rename(id("a.txt"), ".cairn-00000000-00000000-0000000000000000.tmp"));
        try (FileSystem archive = FileSystems.newFileSystem(parent.resolve("a.zip"), Map.of("create", true))) {
            assertRefused(Problem.FILE_SYSTEM_ROOT, () -> FileDatabase.open(archive.getPath("/")));
        }
        assertThatThrownBy(() -> FileDatabase.createDatabase(parent, "db")).isInstanceOf(StoreLockedException.class);
        assertThat(db.getAll(true)).containsExactly(id("a.txt"), id("folder"));
        assertThat(root.toFile().list()).containsExactlyInAnyOrder(".cairn", "folder");
        assertThat(outside).hasContent("theirs");
    }

    @Test
    void keepsValuesAndPermissions() throws IOException {
        Files.setPosixFilePermissions(db.locateAbsolute(id("a.txt")), PosixFilePermissions.fromString("rw-r-----"));
        Note note = new Note("é", List.of(1, 2));
        db.overwriteExistingJson(id("a.txt"), List.of(note), false);
        assertThat(db.readExisting(id("a.txt"))).asString(UTF_8).isEqualTo("[{\"title\":\"é\",\"pages\":[1,2]}]");
        assertThat(db.readExistingJson(id("a.txt"), new TypeOf<List<Note>>() {}))
                .containsExactly(note);
        assertThatThrownBy(() -> db.readExistingBinary(id("a.txt"), TypeOf.of(Note.class)))
                .isInstanceOf(EncodingException.Bincode.class);
        db.overwriteExistingBinary(id("a.txt"), note, TypeOf.of(Note.class));
        assertThat(db.readExistingBinary(id("a.txt"), TypeOf.of(Note.class))).isEqualTo(note);
        assertThatThrownBy(() -> db.readExistingJson(id("a.txt"), TypeOf.of(Note.class)))
                .isInstanceOf(EncodingException.Json.class);
        try (Arena arena = Arena.ofConfined()) {
            assertThat(db.mapExisting(id("a.txt"), arena).byteSize()).isEqualTo(26);
        }
        assertThat(Files.getPosixFilePermissions(db.locateAbsolute(id("a.txt"))))
                .hasSize(3);
    }

    @Test
    void linksAreItemsAndNeverFollowed() throws IOException {
        Path secret =
                Files.writeString(Files.createDirectory(parent.resolve("out")).resolve("a.txt"), "secret");
        ItemId link = db.importItem(Files.createSymbolicLink(parent.resolve("link"), secret), databaseId());
        assertRefused(Problem.NOT_A_FILE, () -> db.overwriteExisting(link, new byte[0]));
        db.delete(link, true);

        Files.move(root.resolve("folder"), parent.resolve("away"));
        Files.createSymbolicLink(root.resolve("folder"), secret.getParent());
        assertThatThrownBy(() -> db.delete(id("a.txt"), true)).isInstanceOf(NotDirectoryException.class);
        assertThat(db.scanForChanges(databaseId(), ScanPolicy.ADD_NEW, true).totalChangedCount())
                .isEqualTo(3);
        assertThat(db.getAll(true)).containsExactly(withIndex("folder", 1));
        assertThat(secret).hasContent("secret");
    }

    @Test
    void importsExportsAndMigratesAcrossFileSystems() throws IOException {
        try (Scratch other = new Scratch()) {
            Path exported = db.exportItem(id("folder"), other.path.resolve("new"), ExportMode.MOVE);
            assertThat(db.getAll(false)).isEmpty();
            db.importItem(exported, databaseId());
            ItemId unusual = db.writeNew(withIndex("a.txt", 9), databaseId());

            db.migrateDatabase(other.path);
            assertThat(root).doesNotExist();
            assertThatThrownBy(() -> FileDatabase.createDatabase(other.path, "db"))
                    .isInstanceOf(StoreLockedException.class);
            db.rename(unusual, "b.txt");
            db.close();
            db = FileDatabase.createDatabase(other.path, "db");
            assertThat(db.getAll(true)).containsExactly(id("a.txt"), withIndex("b.txt", 9), id("folder"));
            assertThat(db.readExisting(id("a.txt"))).asString(UTF_8).isEqualTo("hello");

            db.delete(databaseId(), true);
            assertThat(other.path.toFile().list()).containsExactly("new");
            assertThatIllegalStateException().isThrownBy(() -> db.getAll(false));
        }
    }

    @Test
    void withoutTheLogSlotsFollowSortedPaths() throws IOException {
        db.createFile("a.txt", databaseId());
        reopen();
        assertThat(db.locateRelative(id("a.txt"))).hasToString("folder/a.txt");
        reopen(FileDatabaseOption.WITHOUT_ID_LOG);
        assertThat(db.locateRelative(id("a.txt"))).hasToString("a.txt");
    }

    @Test
    void aDamagedLogIsRefusedUntilARebuildIsAskedFor() throws IOException {
        ItemId unusual = db.writeNew(withIndex("b.txt", 9), databaseId());
        db.close();
        Path log = root.resolve(".cairn/log/00000001.log");
        byte[] bytes = Files.readAllBytes(log);
        bytes[50] ^= 1;
        Files.write(log, bytes);
        assertThatThrownBy(this::reopen).isInstanceOf(StoreFormatException.class);
        reopen(FileDatabaseOption.REBUILD_IF_DAMAGED);
        assertThat(db.getAll(true)).containsExactly(id("a.txt"), unusual, id("folder"));
        assertThat(db.logWasDamagedAtOpen()).isTrue();
        reopen(FileDatabaseOption.REBUILD_IF_DAMAGED);
        assertThat(db.logWasDamagedAtOpen()).isFalse();
    }

    @Test
    void aRebuildThatStoppedBetweenItsRenamesIsFinishedByTheNextOpening() throws IOException {
        ItemId unusual = db.writeNew(withIndex("b.txt", 9), databaseId());
        db.close();
        Path own = root.resolve(".cairn");
        Files.createFile(own.resolve("rebuilding"));
        Files.createDirectory(own.resolve("log.new"));
        Files.move(own.resolve("log"), own.resolve("log.damaged-1"));
        Files.createFile(root.resolve("lost.txt"));
        reopen(FileDatabaseOption.WITHOUT_SCAN);
        assertThat(db.logWasDamagedAtOpen()).isTrue();
        assertThat(db.getAll(true)).containsExactly(id("a.txt"), unusual, id("folder"), id("lost.txt"));
        assertThat(own.resolve("rebuilding")).doesNotExist();
    }

    @Test
    void anItemThatWasOnlyDetectedNeverReachesTheLog() throws IOException {
        Path many = Files.createDirectory(root.resolve("many"));
        for (int i = 0; i < 1200; i++) {
            Files.createFile(many.resolve("f" + i));
        }
        reopen();
        Files.move(many, parent.resolve("away"));
        Files.createFile(root.resolve("folder/x.txt"));
        db.scanForChanges(databaseId(), ScanPolicy.DETECT_ONLY, true);
        ItemId created = db.createFile("x.txt", databaseId());
        reopen(FileDatabaseOption.WITHOUT_SCAN);
        assertThat(db.locateRelative(created)).hasToString("x.txt");
    }

    @Test
    void aScanFromADirectoryThatHasGoneRemovesIt() throws IOException {
        Files.move(root.resolve("folder"), parent.resolve("away"));
        assertThat(db.scanForChanges(id("folder"), ScanPolicy.DETECT_ONLY, true).removed())
                .hasSize(2);
        assertThat(db.getAll(false)).isEmpty();
    }

    @Test
    void manyThreadsGetDistinctSlotsAndTheLogStaysShort() throws Exception {
        try (Scratch memory = new Scratch()) {
            db.migrateDatabase(memory.path);
            List<Callable<ItemId>> tasks = IntStream.range(0, 100)
                    .<Callable<ItemId>>mapToObj(i -> () -> {
                        ItemId file = db.createFile("same", db.createDirectory("d" + i, databaseId()));
                        for (int round = 0; round < 30; round++) {
                            db.rename(db.rename(db.getParent(file), "renamed" + i), "d" + i);
                        }
                        return file;
                    })
                    .toList();
            List<ItemId> files = new ArrayList<>();
            try (ExecutorService threads = Executors.newFixedThreadPool(8)) {
                for (Future<ItemId> task : threads.invokeAll(tasks)) {
                    files.add(task.get());
                }
            }
            db.close();
            assertThat(memory.path.resolve("db/.cairn/log/00000001.log")).doesNotExist();
            db = FileDatabase.createDatabase(memory.path, "db");
            for (int i = 0; i < files.size(); i++) {
                assertThat(db.locateRelative(files.get(i))).hasToString("d" + i + "/same");
            }
            db.close();
        }
    }

    @Test
    void describesFiles() throws IOException {
        FileInformation information = db.getFileInformation(db.rename(id("a.txt"), "a.tar.gz"));
        assertThat(information.name() + " " + information.extension() + " " + information.size())
                .isEqualTo("a.tar Optional[gz] 5 bytes");
        assertThat(information.modified().at())
                .isEqualTo(Files.getLastModifiedTime(root.resolve("folder/a.tar.gz"))
                        .toInstant());
        assertThat(new FileSize(1_999_999)).hasToString("1 megabyte");
        assertThat(new FileSize(1_999_999).in(FileSize.Unit.KILOBYTE)).isEqualTo(1999);
    }

    @Test
    void findsBasePaths() throws IOException {
        assertThat(GenPath.fromWorkingDir(1))
                .isEqualTo(Path.of("").toAbsolutePath().getParent());
        assertThat(GenPath.fromExe(0)).hasFileName("test-classes");
        assertThat(GenPath.fromClosestMatch("target")).isEqualTo(GenPath.fromExe(1));
        assertThat(GenPath.fromClosestMatch("src")).isEqualTo(GenPath.fromExe(2).resolve("src"));
        assertRefused(Problem.PATH_STEP_OVERFLOW, () -> GenPath.fromWorkingDir(999));
        assertRefused(Problem.NO_CLOSEST_DIR, () -> GenPath.fromClosestMatch("no such directory"));
    }

    record Visit(Optional<String> guest, OffsetDateTime at) {}

    @Test
    void jsonTakesOptionalsAndTimesAndCanBePretty() throws IOException {
        Visit visit = new Visit(Optional.of("x"), OffsetDateTime.parse("2024-02-29T12:00:00.5+05:30"));
        db.overwriteExistingJson(id("a.txt"), visit, true);
        assertThat(root.resolve("folder/a.txt")).hasContent("""
                {
                  "guest" : "x",
                  "at" : "2024-02-29T12:00:00.5+05:30"
                }""");
        assertThat(db.readExistingJson(id("a.txt"), TypeOf.of(Visit.class))).isEqualTo(visit);
    }

    @Test
    void anExportedCopyLeavesItsSource() throws IOException {
        Path copy = db.exportItem(id("folder"), parent.resolve("out"), ExportMode.COPY);
        assertThat(copy.resolve("a.txt")).hasContent("hello");
        assertThat(db.readExisting(id("a.txt"))).asString(UTF_8).isEqualTo("hello");
    }

    @Test
    void aScanKeepsToItsScope() throws IOException {
        Files.createFile(root.resolve("top"));
        Files.createFile(Files.createDirectory(root.resolve("folder/sub")).resolve("deep"));
        assertThat(db.scanForChanges(id("folder"), ScanPolicy.ADD_NEW, false).added())
                .extracting(ScanReport.Change::id)
                .containsExactly(id("sub"));

        Files.move(root.resolve("folder"), parent.resolve("away"));
        Files.createFile(root.resolve("folder"));
        assertThat(db.scanForChanges(id("folder"), ScanPolicy.ADD_NEW, true).removed())
                .hasSize(3);
        assertThat(db.getAll(false)).isEmpty();
    }

    @Test
    void informationHasTimesAndHowLongAgoTheyWere() throws IOException {
        Instant read = Instant.parse("2001-01-01T00:00:00Z");
        Instant written = Instant.parse("2002-02-02T00:00:00Z");
        Files.getFileAttributeView(root.resolve("folder/a.txt"), BasicFileAttributeView.class)
                .setTimes(FileTime.from(written), FileTime.from(read), null);
        Instant before = Instant.now();
        FileInformation about = db.getFileInformation(id("a.txt"));
        assertThat(about.opened().map(FileInformation.Moment::at)).contains(read);
        assertThat(written.plus(about.modified().since())).isBetween(before, Instant.now());
    }

    @Test
    void aLinkInThePlaceOfTheRootCostsNoIds() throws IOException {
        Files.createSymbolicLink(root, Files.move(root, parent.resolve("moved")));
        assertThat(db.scanForChanges(databaseId(), ScanPolicy.ADD_NEW, true).removed())
                .isEmpty();
        reopen();
        assertThat(db.getAll(true)).containsExactly(id("a.txt"), id("folder"));
    }
}
