package dev.cairn.index;

import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.FileDatabaseOption;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.Item;
import dev.cairn.index.objects.ItemState;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.StoredObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that a release wrote. They never change: a new version of a format adds its own beside them. */
class FrozenFormatsTest {
    private static final ObjectKey IN_FILE = ObjectKey.of("0123456789abcdef0123456789abcd21", 0);
    private static final ObjectKey INLINE = ObjectKey.of("0123456789abcdef0123456789abcd21", 255);
    private static final ObjectKey DELETED = ObjectKey.of("ffffffffffffffff0000000000000002", 3);

    @TempDir
    Path directory;

    @BeforeEach
    void copy() throws IOException {
        Scratch.copy(Path.of("src/test/formats/1"), directory);
    }

    @Test
    void theFirstStoreOpensWholeAsAViewAndBeforeAndAfterItsUpgrade() throws IOException {
        IndexDbOptions options = IndexDbOptions.in(directory.resolve("store"))
                .ringPartPower(5)
                .dbPartPower(1)
                .subdirs(3);
        Map<Path, String> before = Damage.everyFile(directory);
        assertIsTheFirstStore(options.readOnly(true));
        assertThat(Damage.everyFile(directory)).isEqualTo(before);
        assertIsTheFirstStore(options.readOnly(false));
        // The version in the manifest is what keeps the first release out.
        assertThat(Files.readAllBytes(directory.resolve("store/db/log/manifest"))[4])
                .isEqualTo((byte) 2);
        try (IndexDb db = IndexDb.open(options)) {
            db.compact();
        }
        assertIsTheFirstStore(options);
    }

    @Test
    void theUpgradeGivesTheFirstStoresRecordsLabels() throws IOException {
        Path store = directory.resolve("store");
        IndexDb.open(store).close();
        Damage.flipBitIn(store, "inline");
        try (IndexDb db = IndexDb.open(store)) {
            assertThat(db.damagedKeys()).containsExactly(INLINE);
        }
    }

    @Test
    void theSecondStoreAndItsStateOpenWhole(@TempDir Path second) throws IOException {
        Scratch.copy(Path.of("src/test/formats/2"), second);
        ObjectKey inheriting = new ObjectKey(0, 1, 0);
        try (IndexDb db = IndexDb.open(second.resolve("store"));
                IndexDb sound = IndexDb.open(second.resolve("sound"))) {
            assertThat(db.list(0)).extracting(Item::timestamp).containsExactly(4L, 3L, 9L);
            assertThat(db.lookup(inheriting).orElseThrow().metadata())
                    .hasToString("{Colour=red, Content-Type=a/b, ETag=new, X-Object-Sysmeta-A=kept, X-Timestamp=5}");
            assertThat(read(db, inheriting)).isEqualTo("inline");
            assertThat(read(db, new ObjectKey(0, 2, 0))).isEqualTo("the winner of a tie");
            assertThat(db.damagedKeys()).containsExactly(new ObjectKey(0, 4, 0));
            assertThat(db.partitionDigest(0)).isEqualTo(0x98792918b0eb9583L);
            assertThat(db.state(inheriting))
                    .contains(ItemState.fromBytes(Files.readAllBytes(second.resolve("inherits.state"))));
            sound.syncFrom(db, (_, _) -> {});
            assertThat(sound.replicaDigest(0)).isEqualTo(0x5b8546ebf052d285L);
        }
        try (FileDatabase db = FileDatabase.open(second.resolve("files"), FileDatabaseOption.WITHOUT_SCAN)) {
            assertThat(db.readExisting(withIndex("a.txt", 3))).asString(UTF_8).isEqualTo("top");
        }
    }

    private static void assertIsTheFirstStore(IndexDbOptions options) throws IOException {
        try (IndexDb db = IndexDb.open(options)) {
            assertThat(db.list(ObjectKey.FIRST, ObjectKey.LAST))
                    .extracting(
                            Item::key,
                            Item::timestamp,
                            Item::deleted,
                            item -> item.metadata().toMap())
                    .containsExactly(
                            tuple(
                                    IN_FILE,
                                    1_700_000_000_000_000_002L,
                                    false,
                                    Map.of("X-Timestamp", "2", "ETag", "é", "long", "x".repeat(200))),
                            tuple(INLINE, 5L, false, Map.of("a", "b")),
                            tuple(DELETED, 9L, true, Map.of()));
            assertThat(read(db, IN_FILE)).isEqualTo("the second version, in a file");
            assertThat(read(db, INLINE)).isEqualTo("inline");
            assertThat(db.lookup(INLINE).orElseThrow().metahash()).isEqualTo(0xab40d7820d408076L);
            assertThat(db.partitionDigest(0)).isEqualTo(0x4168f7eaa7720052L);
        }
    }

    private static String read(IndexDb db, ObjectKey key) throws IOException {
        try (StoredObject object = db.openObject(key).orElseThrow()) {
            return new String(object.stream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void theLogOfIdsOpensWhole() throws IOException {
        try (FileDatabase db = FileDatabase.open(directory.resolve("files"), FileDatabaseOption.WITHOUT_SCAN)) {
            assertThat(db.getAll(true))
                    .containsExactly(id("a.txt"), withIndex("a.txt", 70_000), withIndex("renamed", 7));
            assertThat(db.locateRelative(withIndex("a.txt", 70_000))).hasToString("renamed/a.txt");
            assertThat(db.readExisting(id("a.txt"))).asString(UTF_8).isEqualTo("top");
        }
    }

    @Test
    void theSecondLogOfIdsOpensWholeWithItsLostItems(@TempDir Path root) throws IOException {
        Scratch.copy(Path.of("src/test/formats/2/files-with-lost-items"), root);
        try (FileDatabase db = FileDatabase.open(root)) {
            assertThat(db.getAll(true))
                    .containsExactly(id("a.txt"), withIndex("a.txt", 2), id("ann"), id("people"), id("zoe"));
            assertThat(db.readExisting(id("a.txt"))).asString(UTF_8).isEqualTo("zoe");
            assertThat(db.lostItems())
                    .extracting(lost -> lost.id() + " " + lost.path())
                    .containsExactly("a.txt[1] gone/a.txt", "a.txt[3] ", "gone[0] gone", "old[0] old");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "store/db/options, 40", "store/db/log/manifest, 32", "store/db/log/00000003.log, 32",
        "files/.cairn/format, 8", "files/.cairn/log/manifest, 32", "files/.cairn/log/00000001.log, 32"
    })
    void aNewerVersionIsRefusedByNameAndLeftUntouched(String name, int checksumOffset) throws IOException {
        Path file = directory.resolve(name);
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.putInt(4, 3).slice(0, checksumOffset));
        Files.write(
                file, bytes.putInt(checksumOffset, (int) checksum.getValue()).array());
        Map<Path, String> before = everyFile();

        if (name.startsWith("store")) {
            assertTooNew(file, () -> IndexDb.open(directory.resolve("store")));
            assertTooNew(file, () -> IndexDb.salvage(IndexDbOptions.in(directory.resolve("store"))));
        } else {
            assertTooNew(file, () -> FileDatabase.open(directory.resolve("files")));
            assertTooNew(
                    file, () -> FileDatabase.open(directory.resolve("files"), FileDatabaseOption.REBUILD_IF_DAMAGED));
        }
        assertThat(everyFile()).isEqualTo(before);
    }

    private static void assertTooNew(Path file, ThrowingCallable opening) {
        assertThatExceptionOfType(StoreFormatException.class)
                .isThrownBy(opening)
                .withMessageContainingAll(String.valueOf(file.getFileName()), "version 3")
                .matches(refusal -> refusal.problem() == StoreFormatException.Problem.TOO_NEW);
    }

    private Map<Path, String> everyFile() throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.put(file, HexFormat.of().formatHex(Files.readAllBytes(file)));
            }
        }
        return contents;
    }
}
