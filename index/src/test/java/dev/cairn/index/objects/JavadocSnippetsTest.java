package dev.cairn.index.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the snippets in this package's Javadoc. Each must stand here as it does there, but for the assertions. */
class JavadocSnippetsTest {
    private final long timestamp = 7;
    private final ByteBuffer content = ByteBuffer.wrap("hello".getBytes(UTF_8));

    @TempDir
    Path directory;

    @Test
    void indexDb() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (IndexDb db = IndexDb.open(directory)) {
            ObjectKey key = ObjectKey.of("9e107d9d372bb6826bd81d3542a419d6", 0);
            db.put(key, timestamp, Metadata.of(Map.of("Content-Type", "text/plain")), content);
            try (StoredObject object = db.openObject(key).orElseThrow()) {
                object.stream().transferTo(out);
            }
        }
        assertThat(out.toString(UTF_8)).isEqualTo("hello");
    }

    @Test
    void optionsAndTempFile(@TempDir Path fastDisk) throws IOException {
        ObjectKey key = Stores.key(1);
        IndexDbOptions options = IndexDbOptions.in(directory).dbPath(fastDisk).inlineLimit(4096);
        try (IndexDb db = IndexDb.open(options)) {
            Optional<TempFile> upload = db.tempFile(key, timestamp, content.remaining());
            if (upload.isPresent()) {
                try (TempFile file = upload.get()) {
                    file.write(content);
                    file.commit(Metadata.EMPTY);
                }
            }
            assertThat(Stores.read(db, key)).contains("hello");
            assertThat(db.lookup(key).orElseThrow().path()).isEmpty();
        }
        assertThat(fastDisk.resolve("log")).isDirectory();
    }

    @Test
    void batches() throws IOException {
        ObjectKey key = Stores.key(1);
        ObjectKey otherKey = Stores.key(2);
        List<ObjectKey> keys = List.of(key, otherKey, Stores.key(3));
        Metadata metadata = Metadata.EMPTY;
        long newest = 0;
        try (IndexDb db = IndexDb.open(directory)) {
            try (CommitBatch batch = db.newBatch()) {
                batch.put(key, timestamp, metadata, content);
                batch.delete(otherKey, timestamp, Metadata.EMPTY);
                BatchResult result = batch.commit();
                assertThat(result.wonCount()).isEqualTo(2);
            }
            LookupBatch batch = new LookupBatch(32);
            keys.forEach(batch::add);
            db.lookup(batch);
            for (int i = 0; i < batch.size(); i++) {
                newest = Math.max(newest, batch.found(i) ? batch.item(i).timestamp() : 0);
            }
        }
        assertThat(newest).isEqualTo(timestamp);
    }

    @Test
    void itemState(@TempDir Path otherDisk) throws IOException {
        ObjectKey key = Stores.key(1);
        try (IndexDb source = IndexDb.open(directory);
                IndexDb target = IndexDb.open(otherDisk)) {
            source.put(key, timestamp, Metadata.EMPTY, content);
            byte[] message = source.state(key).orElseThrow().toBytes();

            // On the other machine, where fetch asks the source for the content:
            ItemState state = ItemState.fromBytes(message);
            ApplyResult result = target.apply(state, () -> fetch(state.key()));

            // Back at the source, if the item was only passing through:
            boolean handedOff = source.remove(ItemState.fromBytes(message));
            assertThat(result).isEqualTo(ApplyResult.UPDATED);
            assertThat(handedOff).isTrue();
            assertThat(Stores.read(target, key)).contains("hello");
        }
    }

    private static InputStream fetch(ObjectKey key) {
        assertThat(key).isEqualTo(Stores.key(1));
        return new ByteArrayInputStream("hello".getBytes(UTF_8));
    }

    @Test
    void backup(@TempDir Path backupDirectory) throws IOException {
        List<AuditFinding> damaged = new ArrayList<>();
        try (IndexDb db = IndexDb.open(directory)) {
            db.put(Stores.key(1), timestamp, Metadata.EMPTY, content);
            BackupResult result = IndexDb.backup(IndexDbOptions.in(directory), backupDirectory, damaged::add);
            assertThat(result).isEqualTo(new BackupResult(1, 1, 0, 0));
        }
        assertThat(damaged).isEmpty();
    }
}
