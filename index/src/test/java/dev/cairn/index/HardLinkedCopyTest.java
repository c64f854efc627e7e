package dev.cairn.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.ItemId;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.StoredObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Copies that share their files with the original, as {@code cp -al} and {@code rsync --link-dest} make them. */
class HardLinkedCopyTest {
    private static final ObjectKey KEY = new ObjectKey(1, 1, 0);

    @TempDir
    Path directory;

    private Path linkedCopyOf(Path original) throws IOException {
        Path copy = directory.resolve("copy");
        try (Stream<Path> files = Files.walk(original)) {
            for (Path file : files.toList()) {
                Path twin = copy.resolve(original.relativize(file));
                if (Files.isDirectory(file)) {
                    Files.createDirectory(twin);
                } else {
                    Files.createLink(twin, file);
                }
            }
        }
        return copy;
    }

    private static void put(Path store, boolean sync, long timestamp, String content) throws IOException {
        try (IndexDb db = IndexDb.open(IndexDbOptions.in(store).sync(sync))) {
            db.put(KEY, timestamp, Metadata.EMPTY, ByteBuffer.wrap(content.getBytes(UTF_8)));
        }
    }

    private static String read(Path store) throws IOException {
        try (IndexDb db = IndexDb.open(store);
                StoredObject object = db.openObject(KEY).orElseThrow()) {
            return new String(object.stream().readAllBytes(), UTF_8);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void storesGoTheirSeparateWays(boolean sync) throws IOException {
        Path original = directory.resolve("store");
        put(original, sync, 1, "first");
        Path copy = linkedCopyOf(original);
        Map<Path, String> copiedLog = Damage.everyFile(copy.resolve("db/log"));

        put(original, sync, 2, "the original's");
        assertThat(Damage.everyFile(copy.resolve("db/log"))).isEqualTo(copiedLog);
        assertThat(Files.isSameFile(original.resolve("db/health"), copy.resolve("db/health")))
                .isFalse();
        assertThat(read(copy)).isEqualTo("first");

        put(copy, sync, 3, "the copy's");
        assertThat(read(copy)).isEqualTo("the copy's");
        assertThat(read(original)).isEqualTo("the original's");
    }

    @Test
    void bothCanBeOpenAtOnceAndHaveTheirOwnReserves() throws IOException {
        Path original = directory.resolve("store");
        put(original, true, 1, "first");
        Path copy = linkedCopyOf(original);
        try (IndexDb first = IndexDb.open(copy);
                IndexDb second = IndexDb.open(original)) {
            first.delete(KEY, 2, Metadata.EMPTY);
            assertThat(second.lookup(KEY).orElseThrow().deleted()).isFalse();
            for (Path store : List.of(original, copy)) {
                assertThatThrownBy(() -> IndexDb.open(store)).isInstanceOf(StoreLockedException.class);
            }
            for (String reserve : List.of("db/reserve.deletions", "db/reserve.compaction")) {
                assertThat(Files.isSameFile(original.resolve(reserve), copy.resolve(reserve)))
                        .isFalse();
                assertThat(Files.size(copy.resolve(reserve))).isPositive();
            }
        }
    }

    @Test
    void aCopyOfAnOpenStoreGetsNoneOfItsLaterChanges() throws IOException {
        Path original = directory.resolve("store");
        Path copy;
        try (IndexDb db = IndexDb.open(original)) {
            db.put(KEY, 1, Metadata.EMPTY, ByteBuffer.wrap("first".getBytes(UTF_8)));
            copy = linkedCopyOf(original);
            db.put(KEY, 2, Metadata.EMPTY, ByteBuffer.wrap("second".getBytes(UTF_8)));

            assertThatThrownBy(() -> IndexDb.open(copy))
                    .isInstanceOf(StoreLockedException.class)
                    .hasMessageContaining("hard link");
            Files.delete(copy.resolve("db/lock"));
            assertThat(read(copy)).isEqualTo("first");
            put(copy, true, 9, "the copy's");
            db.put(KEY, 3, Metadata.EMPTY, ByteBuffer.wrap("third".getBytes(UTF_8)));
        }
        assertThat(read(original)).isEqualTo("third");
        assertThat(read(copy)).isEqualTo("the copy's");
    }

    @Test
    void aFileDatabaseLearnsNothingOfItsCopysItems() throws IOException {
        Path original = directory.resolve("files");
        FileDatabase.open(original).close();
        try (FileDatabase copy = FileDatabase.open(linkedCopyOf(original))) {
            copy.createFile("new", ItemId.databaseId());
        }
        try (FileDatabase db = FileDatabase.open(original)) {
            assertThat(db.lostItems()).isEmpty();
            assertThat(db.getAll(true)).isEmpty();
        }
    }
}
