package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Another thread changes the index in the middle of a stream, and the stream waits for that. */
class OverwriteTest {
    private static final ItemId FILE = id("a.bin");
    private static final ItemId FOLDER = id("folder");

    @TempDir
    Path parent;

    private final byte[] content = new byte[700_000];
    private FileDatabase db;

    @BeforeEach
    void open() throws IOException {
        new Random(1).nextBytes(content);
        db = FileDatabase.createDatabase(parent, "db");
        db.writeNew(FILE, db.writeNew(FOLDER, databaseId()));
    }

    @AfterEach
    void leavesNoTemporary() throws IOException {
        db.close();
        try (Stream<Path> files = Files.walk(parent)) {
            assertThat(files).noneMatch(file -> file.toString().endsWith(".tmp"));
        }
    }

    private void overwriteDuring(Callable<?> change) throws IOException {
        int half = content.length / 2;
        InputStream pause = new InputStream() {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return read();
            }

            @Override
            public int read() throws IOException {
                FutureTask<?> task = new FutureTask<>(change);
                Thread.ofPlatform().daemon().start(task);
                try {
                    task.get(30, TimeUnit.SECONDS);
                } catch (Exception failure) {
                    throw new IOException(failure);
                }
                return -1;
            }
        };
        InputStream start = new SequenceInputStream(new ByteArrayInputStream(content, 0, half), pause);
        InputStream whole = new SequenceInputStream(start, new ByteArrayInputStream(content, half, half));
        assertThat(db.overwriteExisting(FILE, whole)).isEqualTo(content.length);
    }

    @Test
    void followsItsFile() throws IOException {
        overwriteDuring(() -> db.migrateItem(FILE, databaseId()));
        assertThat(parent.resolve("db/a.bin")).hasBinaryContent(content);
    }

    @Test
    void followsItsDirectoryThereAndBack() throws IOException {
        overwriteDuring(() -> db.rename(db.rename(FOLDER, "other"), "folder"));
        assertThat(db.readExisting(FILE)).isEqualTo(content);
    }

    @Test
    void followsItsDatabase() throws IOException {
        overwriteDuring(() -> {
            db.migrateDatabase(parent.resolve("elsewhere"));
            return true;
        });
        assertThat(parent.resolve("elsewhere/db/folder/a.bin")).hasBinaryContent(content);
    }

    @Test
    void outlivesAFileInItsDirectorysOldPlace() throws IOException {
        overwriteDuring(() -> List.of(db.rename(FOLDER, "other"), db.createFile("folder", databaseId())));
        assertThat(parent.resolve("db/other/a.bin")).hasBinaryContent(content);
    }

    @Test
    void keepsThePermissionsOfTheFileThatItFinallyReplaces() throws IOException {
        var secret = PosixFilePermissions.fromString("rw-------");
        Path outside = Files.setPosixFilePermissions(Files.createFile(parent.resolve("a.bin")), secret);
        overwriteDuring(() -> {
            db.delete(FILE, false);
            return db.importItem(outside, FOLDER);
        });
        assertThat(Files.getPosixFilePermissions(db.locateAbsolute(FILE))).isEqualTo(secret);
    }

    @Test
    void isNoPartOfACopy() throws IOException {
        overwriteDuring(() -> db.duplicateItem(FOLDER, databaseId(), "copy"));
        assertThat(db.readExisting(FILE)).isEqualTo(content);
        assertThat(parent.resolve("db/copy/a.bin")).isEmptyFile();
    }

    @Test
    void isRefusedOnceItsFileHasLeft() {
        assertThatExceptionOfType(FileDatabaseException.class)
                .isThrownBy(() -> overwriteDuring(() -> db.exportItem(FOLDER, parent.resolve("out"), ExportMode.MOVE)));
        assertThat(parent.resolve("out/folder/a.bin")).isEmptyFile();
    }

    @Test
    void isRefusedOnceTheDatabaseHasClosed() {
        assertThatIllegalStateException()
                .isThrownBy(() -> overwriteDuring(() -> {
                    db.close();
                    return true;
                }));
        assertThat(parent.resolve("db/folder/a.bin")).isEmptyFile();
    }
}
