package dev.cairn.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.IdPath;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.Diff;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.ItemId;
import dev.cairn.index.objects.BatchResult;
import dev.cairn.index.objects.CommitBatch;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Item;
import dev.cairn.index.objects.ItemHolder;
import dev.cairn.index.objects.ItemState;
import dev.cairn.index.objects.LookupBatch;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.StoredObject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java in the README and docs/. Each snippet there must stand here too, but for the assertions. */
class ManualTest {
    private static final Pattern SNIPPET = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

    @TempDir
    Path directory;

    @Test
    void everySnippetIsInThisFile() throws IOException {
        String tested = withoutLayout(Files.readString(Path.of("src/test/java/dev/cairn/tools/ManualTest.java")));
        List<String> snippets = new ArrayList<>();
        for (Path page : ManualPages.in(Path.of(".."))) {
            SNIPPET.matcher(Files.readString(page)).results().forEach(found -> snippets.add(found.group(1)));
        }
        assertThat(snippets).isNotEmpty().allMatch(snippet -> tested.contains(withoutLayout(snippet)));
    }

    private static String withoutLayout(String java) {
        return java.replaceAll("(?m)^ *assertThat[^;]*;", "").replaceAll("\\s", "");
    }

    @Test
    void idPaths() {
        String path = IdPath.encode("/srv/blobs", 1_234_567); // /srv/blobs/m7/5n/1
        long id = IdPath.decode(path);
        assertThat(path).isEqualTo("/srv/blobs/m7/5n/1");
        assertThat(id).isEqualTo(1_234_567);

        MemorySegment buffer = MemorySegment.ofArray(new byte[IdPath.MAX_BYTES]);
        int length = IdPath.encode(id, buffer, 0);
        long same = IdPath.decode(buffer, 0, length);
        assertThat(same).isEqualTo(id);
    }

    @Test
    void snapshots() throws IOException {
        Path root = Files.createDirectory(directory.resolve("tree"));
        Files.write(root.resolve("cat.jpg"), new byte[2_000_000]);
        Files.writeString(root.resolve("small.jpg"), "x");
        Path file = directory.resolve("tree.ajfs");

        TreeScanner.builder().hash(HashAlgorithm.SHA_256).build().scan(root, file);
        try (Snapshot snapshot = Snapshot.open(file)) {
            Entry cat = snapshot.find(BytePath.of("cat.jpg")).orElseThrow();
            assertThat(cat.digest()).isPresent();
        }

        try (Snapshot snapshot = Snapshot.open(file)) {
            Criterion largePhotos = Criterion.nameGlob("*.jpg").and(Criterion.size(1_000_000, Long.MAX_VALUE));
            long totalBytes = 0;
            for (EntryCursor match = largePhotos.search(snapshot); match.next(); ) {
                totalBytes += match.sizeBytes();
            }
            assertThat(totalBytes).isEqualTo(2_000_000);
        }

        Files.delete(root.resolve("small.jpg"));
        List<BytePath> changed = new ArrayList<>();
        try (Snapshot before = Snapshot.open(file);
                Snapshot now = TreeScanner.builder().build().capture(root)) {
            Diff.inWalkOrder(before, now, change -> changed.add(change.entry().path()));
        }
        assertThat(changed).contains(BytePath.of("small.jpg")).doesNotContain(BytePath.of("cat.jpg"));
    }

    @Test
    void batches() throws IOException {
        ObjectKey key = new ObjectKey(1, 2, 0);
        ObjectKey otherKey = new ObjectKey(3, 4, 0);
        List<ObjectKey> keys = List.of(key, new ObjectKey(5, 6, 0));
        Metadata metadata = Metadata.EMPTY;
        ByteBuffer content = ByteBuffer.allocate(3);
        long timestamp = 7;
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
    void objects() throws IOException {
        long timestamp = 7;
        ByteBuffer content = UTF_8.encode("hello");
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        try (IndexDb db = IndexDb.open(directory)) {
            ObjectKey key = ObjectKey.of("9e107d9d372bb6826bd81d3542a419d6", 0);
            db.put(key, timestamp, Metadata.of(Map.of("Content-Type", "text/plain")), content);
            try (StoredObject object = db.openObject(key).orElseThrow()) {
                object.stream().transferTo(out);
            }
        }
        assertThat(out.toString(UTF_8)).isEqualTo("hello");

        try (IndexDb db = IndexDb.open(directory)) {
            ObjectKey key = ObjectKey.of("9e107d9d372bb6826bd81d3542a419d6", 0);
            ItemHolder item = new ItemHolder(); // one for each thread, used again and again
            boolean current = db.lookup(key, item) && !item.deleted() && item.timestamp() >= timestamp;
            assertThat(current).isTrue();
        }
    }

    @Test
    void files() throws IOException {
        try (FileDatabase db = FileDatabase.open(directory)) {
            ItemId todo = db.writeNew(ItemId.id("todo.txt"), ItemId.databaseId());
            db.overwriteExisting(todo, "buy rope".getBytes(UTF_8));
            byte[] content = db.readExisting(todo);
            assertThat(content).asString(UTF_8).isEqualTo("buy rope");
        }
    }

    @Test
    void replication(@TempDir Path otherDisk) throws IOException {
        long partition = 0;
        try (IndexDb local = IndexDb.open(directory);
                IndexDb remote = IndexDb.open(otherDisk)) {
            local.put(new ObjectKey(0, 1, 0), 1, Metadata.EMPTY, UTF_8.encode("sent"));
            local.delete(new ObjectKey(0, 2, 0), 1, Metadata.EMPTY);
            if (local.replicaDigest(partition) != remote.replicaDigest(partition)) {
                for (Item item : local.list(partition).toList()) {
                    ItemState state = local.state(item.key()).orElseThrow();
                    try (StoredObject object = local.openObject(item.key()).orElse(null)) {
                        remote.apply(ItemState.fromBytes(state.toBytes()), () -> object.stream());
                    }
                }
            }
            assertThat(remote.list(partition)).hasSize(2);
            assertThat(remote.replicaDigest(partition)).isEqualTo(local.replicaDigest(partition));
        }
    }
}
