package dev.cairn.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.ItemId;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both kinds of store keep the same rules for their directories. */
class StoreDirectoryTest {
    private static final String DISPLACED = "moved, replaced or deleted while the store is open";

    @TempDir
    Path directory;

    private final AtomicInteger serial = new AtomicInteger();

    enum Kind {
        OBJECTS,
        FILES
    }

    private record Writer(Closeable store, Path lock, Callable<?> change) implements Closeable {
        @Override
        public void close() throws IOException {
            store.close();
        }
    }

    private Writer open(Kind kind) throws IOException {
        Path home = directory.resolve("home");
        if (kind == Kind.FILES) {
            FileDatabase db = FileDatabase.open(home);
            return new Writer(
                    db,
                    home.resolve(".cairn/lock"),
                    () -> db.createFile("f" + serial.incrementAndGet(), ItemId.databaseId()));
        }
        IndexDb db = IndexDb.open(home);
        return new Writer(
                db,
                home.resolve("db/lock"),
                () -> db.put(new ObjectKey(1, serial.incrementAndGet(), 0), 1, Metadata.EMPTY, ByteBuffer.allocate(1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"health", "lock", "reserve.deletions"})
    void aFileThatStopsBeingSharedKeepsItsMode(String name) throws IOException {
        open(Kind.OBJECTS).close();
        Path file = directory.resolve("home/db").resolve(name);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-rw----"));
        Path copy = Files.createLink(directory.resolve("copy"), file);

        open(Kind.OBJECTS).close();
        assertThat(Files.isSameFile(file, copy)).isFalse();
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(Files.getPosixFilePermissions(copy));
    }

    @ParameterizedTest
    @EnumSource
    void aWriterWhoseLockFileIsDeletedStops(Kind kind) throws Exception {
        try (Writer writer = open(kind)) {
            writer.change.call();
            Files.delete(writer.lock);
            assertThatThrownBy(writer.change::call).hasMessageContaining(DISPLACED);
        }
        try (Writer writer = open(kind)) {
            assertThat(writer.change.call()).isNotNull();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWriterThatWasFoundElsewhereStaysStoppedUntilItIsReopened(Kind kind) throws Exception {
        try (Writer writer = open(kind)) {
            Files.move(directory.resolve("home"), directory.resolve("away"));
            assertThatThrownBy(writer.change::call).hasMessageContaining(DISPLACED);
            Files.move(directory.resolve("away"), directory.resolve("home"));
            assertThatThrownBy(writer.change::call).hasMessageContaining(DISPLACED);
        }
        try (Writer writer = open(kind)) {
            assertThat(writer.change.call()).isNotNull();
        }
    }
}
