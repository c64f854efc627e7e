package dev.cairn.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.ItemId;
import dev.cairn.index.objects.AuditFinding;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.StoredObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fills the small file system that {@code -Dcairn.smallDisk} names. Each store must keep what it acknowledged,
 * and IndexDb must be able to delete its way out. */
class FullDiskCheck {
    private static final int FAILURES = 200;
    private static final int MAX_STEPS = 1_000_000;

    private final Random random = new Random(1);
    private Scratch scratch;
    private Path ballast;

    private interface Step {
        void run(int number) throws IOException;
    }

    @BeforeEach
    void setUp() throws IOException {
        scratch = new Scratch(Path.of(System.getProperty("cairn.smallDisk")));
        long size = Files.getFileStore(scratch.path).getTotalSpace();
        assertThat(size).as("the size of the disk that is to be filled").isLessThanOrEqualTo(64 << 20);
        ballast = Files.write(scratch.path.resolve("ballast"), new byte[(int) (size * 2 / 3)]);
    }

    @AfterEach
    void tearDown() throws IOException {
        scratch.close();
    }

    private static void untilFull(Step step) {
        int failures = 0;
        for (int number = 1; number < MAX_STEPS && failures < FAILURES; number++) {
            try {
                step.run(number);
            } catch (IOException failure) {
                assertThat(failure).hasMessageContaining("No space left");
                failures++;
            }
        }
        assertThat(failures).isEqualTo(FAILURES);
    }

    private byte[] content() {
        byte[] content = new byte[random.nextInt(1, 9000)];
        random.nextBytes(content);
        return content;
    }

    @ParameterizedTest
    @CsvSource({"true, 0", "true, 5000", "true, 65536", "false, 0", "false, 65536"})
    void indexDb(boolean sync, int inlineLimit) throws IOException {
        IndexDbOptions options = IndexDbOptions.in(scratch.path).sync(sync).inlineLimit(inlineLimit);
        Map<ObjectKey, byte[]> acknowledged = new HashMap<>();
        try (IndexDb db = IndexDb.open(options)) {
            untilFull(number -> {
                ObjectKey key = new ObjectKey(random.nextInt(number), 0, 0);
                byte[] content = content();
                db.put(key, number, Metadata.EMPTY, ByteBuffer.wrap(content));
                acknowledged.put(key, content);
            });
            assertHolds(acknowledged, db);
            List<ObjectKey> doomed = List.copyOf(acknowledged.keySet()).subList(0, acknowledged.size() / 2);
            for (ObjectKey key : doomed) {
                assertThat(key.high() % 2 == 0 ? db.delete(key, MAX_STEPS, Metadata.EMPTY) : db.remove(key, MAX_STEPS))
                        .isTrue();
                acknowledged.remove(key);
            }
            db.compact();
            acknowledged.put(ObjectKey.FIRST, content());
            db.put(ObjectKey.FIRST, MAX_STEPS + 1, Metadata.EMPTY, ByteBuffer.wrap(acknowledged.get(ObjectKey.FIRST)));
            assertHolds(acknowledged, db);
        }
        try (IndexDb db = IndexDb.open(options)) {
            assertHolds(acknowledged, db);
            Files.delete(ballast);
            acknowledged.put(ObjectKey.LAST, content());
            db.put(ObjectKey.LAST, 1, Metadata.EMPTY, ByteBuffer.wrap(acknowledged.get(ObjectKey.LAST)));
            db.compact();
        }
        try (IndexDb db = IndexDb.open(options)) {
            assertHolds(acknowledged, db);
        }
    }

    private static void assertHolds(Map<ObjectKey, byte[]> acknowledged, IndexDb db) throws IOException {
        assertThat(db.counters().objectCount()).isEqualTo(acknowledged.size());
        for (var expected : acknowledged.entrySet()) {
            try (StoredObject object = db.openObject(expected.getKey()).orElseThrow()) {
                assertThat(object.stream()).hasBinaryContent(expected.getValue());
            }
        }
        List<AuditFinding> findings = new ArrayList<>();
        db.audit(findings::add);
        assertThat(findings).isEmpty();
    }

    @Test
    void fileDatabase() throws IOException {
        Path root = scratch.path.resolve("db");
        Map<ItemId, byte[]> acknowledged = new HashMap<>();
        try (FileDatabase db = FileDatabase.open(root)) {
            ItemId folder = db.createDirectory("folder", ItemId.databaseId());
            untilFull(number -> {
                // A slot that no scan would choose, so that a lost ID shows.
                ItemId id = ItemId.withIndex(random.nextInt(number) + ".bin", 7);
                if (!acknowledged.containsKey(id) && db.getIdsByName(id.name()).isEmpty()) {
                    acknowledged.put(db.writeNew(id, folder), new byte[0]);
                }
                if (acknowledged.containsKey(id)) {
                    byte[] content = content();
                    db.overwriteExisting(id, content);
                    acknowledged.put(id, content);
                }
            });
            untilFull(number ->
                    acknowledged.put(db.writeNew(ItemId.withIndex(number + ".empty", 7), folder), new byte[0]));
            assertHolds(acknowledged, db);
        }
        try (FileDatabase db = FileDatabase.open(root)) {
            assertHolds(acknowledged, db);
        }
        Files.delete(ballast);
        try (FileDatabase db = FileDatabase.open(root)) {
            db.rename(ItemId.id("folder"), "renamed");
            assertHolds(acknowledged, db);
        }
    }

    private static void assertHolds(Map<ItemId, byte[]> acknowledged, FileDatabase db) throws IOException {
        for (var expected : acknowledged.entrySet()) {
            assertThat(db.readExisting(expected.getKey())).isEqualTo(expected.getValue());
        }
    }
}
