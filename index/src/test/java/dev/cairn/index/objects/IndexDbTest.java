package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.sun.management.ThreadMXBean;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.AuditFinding.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexDbTest {
    private static final ObjectKey KEY = ObjectKey.of("00112233445566778899AABBCCDDEE25", 10);

    @TempDir
    Path directory;

    @Test
    void contentGoesThroughATempFileToItsDocumentedName() throws IOException {
        try (IndexDb db = IndexDb.open(directory)) {
            try (TempFile abandoned = db.tempFile(KEY, 7, -1).orElseThrow()) {
                abandoned.write(ByteBuffer.allocate(10));
                assertThat(directory.resolve("tmp")).isNotEmptyDirectory();
            }
            TempFile slow = db.tempFile(KEY, 6, 0).orElseThrow();
            try (TempFile file = db.tempFile(KEY, 7, 1).orElseThrow()) {
                file.write(ByteBuffer.allocate(200_000));
                assertThat(file.commit(Metadata.EMPTY)).isTrue();
            }
            assertThat(slow.commit(Metadata.EMPTY)).isFalse();
            assertThat(db.tempFile(KEY, 7, 0)).isEmpty();
            assertThat(directory.resolve("tmp")).isEmptyDirectory();
            assertThat(directory.resolve(
                            "objects/index.db.dir.05/00112233445566778899aabbccddee25.0a.0000000000000000007"))
                    .hasSize(200_000);
        }
    }

    @Test
    void anUploadFromAnEarlierOpeningCannotHarmANewOne() throws IOException {
        TempFile stale;
        try (IndexDb db = IndexDb.open(directory)) {
            stale = db.tempFile(KEY, 1, -1).orElseThrow();
            stale.write(ByteBuffer.allocate(10));
        }
        try (IndexDb db = IndexDb.open(directory);
                TempFile fresh = db.tempFile(KEY, 2, -1).orElseThrow()) {
            fresh.write(ByteBuffer.allocate(10));
            stale.close();
            assertThat(fresh.commit(Metadata.EMPTY)).isTrue();
        }
    }

    @Test
    void anOpenObjectOutlivesItsOverwrite() throws IOException {
        try (IndexDb db = IndexDb.open(directory)) {
            Stores.put(db, KEY, 1, Metadata.EMPTY);
            try (StoredObject old = db.openObject(KEY).orElseThrow()) {
                db.delete(KEY, 2, Metadata.EMPTY);
                assertThat(old.item().path().orElseThrow()).doesNotExist();
                assertThat(old.stream()).hasContent(Stores.content(1));
            }
        }
    }

    @Test
    void anAuditTellsCorruptMissingAndOrphanedApart() throws IOException {
        try (IndexDb db = IndexDb.open(directory)) {
            Path[] paths = new Path[3];
            for (int i = 0; i < 3; i++) {
                Stores.put(db, Stores.key(i), 1, Metadata.EMPTY);
                paths[i] = db.lookup(Stores.key(i)).orElseThrow().path().orElseThrow();
            }
            Files.writeString(paths[0], Stores.content(3));
            Path orphan = Files.move(paths[1], Path.of(paths[1].toString().replaceFirst("1$", "2")));
            assertThat(Stores.audit(db))
                    .extracting(AuditFinding::kind, AuditFinding::path)
                    .containsExactly(
                            tuple(Kind.CORRUPT, paths[0]), tuple(Kind.MISSING, paths[1]), tuple(Kind.ORPHANED, orphan));
            assertThatThrownBy(() -> Stores.read(db, Stores.key(0))).isInstanceOf(CorruptContentException.class);
        }
    }

    @Test
    void storedOptionsHoldAndLosingThemIsNoReasonToStartAfresh() throws IOException {
        try (IndexDb db =
                IndexDb.open(IndexDbOptions.in(directory).ringPartPower(32).dbPartPower(8))) {
            db.delete(ObjectKey.LAST, 1, Metadata.EMPTY);
        }
        assertThatThrownBy(() -> IndexDb.open(IndexDbOptions.in(directory).subdirs(3)))
                .hasMessageContaining("subdirs 32, not 3");
        try (IndexDb db = IndexDb.open(directory)) {
            assertThat(db.list(db.partitionOf(ObjectKey.LAST))).hasSize(1);
        }
        Files.delete(directory.resolve("db/options"));
        assertThatThrownBy(() -> IndexDb.open(directory)).isInstanceOf(StoreFormatException.class);
    }

    @Test
    void badInputIsRefusedBeforeAnythingIsWritten() throws IOException {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IndexDb.open(
                        IndexDbOptions.in(directory).ringPartPower(4).dbPartPower(4)));
        assertThat(directory).isEmptyDirectory();
        assertThatIllegalArgumentException().isThrownBy(() -> ObjectKey.of("g".repeat(32), 0));
        assertThatIllegalArgumentException().isThrownBy(() -> ObjectKey.of("0".repeat(32), 256));
        assertThatIllegalArgumentException().isThrownBy(() -> Metadata.of(Map.of("k", "v".repeat(1 << 20))));
        assertThatIllegalArgumentException().isThrownBy(() -> Metadata.of(Map.of("k", "\uD800")));
        try (IndexDb db = IndexDb.open(directory)) {
            assertThatIllegalArgumentException().isThrownBy(() -> db.delete(KEY, 0, Metadata.EMPTY));
            Stores.put(db, KEY, 1, Metadata.of(Map.of("X-Object-Sysmeta-A", "a".repeat(600_000))));
            Metadata tooMuchTogether = Metadata.of(Map.of("X-Object-Sysmeta-B", "b".repeat(600_000)));
            assertThatIllegalArgumentException().isThrownBy(() -> Stores.put(db, KEY, 3, tooMuchTogether));
            assertThat(Stores.read(db, KEY)).contains(Stores.content(1));
            assertThat(Stores.audit(db)).isEmpty();
        }
    }

    @Test
    void overwritesLeaveTheLogBounded() throws IOException {
        try (IndexDb db = Stores.tiny(directory).sync(false).open()) {
            for (int timestamp = 1; timestamp < 1000; timestamp++) {
                db.delete(Stores.key(timestamp % 3), timestamp, Metadata.EMPTY);
                assertThat(db.counters().deadBytes()).isLessThan(4096);
            }
        }
    }

    /** The values are Hummingbird's. */
    @Test
    void metadataHashesAsHummingbirdDoes() {
        Map.of(
                        "cbf29ce484222325", Map.<String, String>of(),
                        "e5d2f7190427066c", Map.of("a", ""),
                        "ab40d7820d408076", Map.of("a", "b"),
                        "d03302d5b801f504", Map.of("B", "3", "a", "1", "b", "2"),
                        "9f14763332cd948c",
                                Map.of("Content-Length", "5", "ETag", "abc", "X-Timestamp", "1700000000.00000"),
                        "96b67e5a4c1bdc8f", Map.of("X-Object-Meta-Name", "café"),
                        "d0b3a9fe322c14c7", Map.of("～", "1", "😀", "2"))
                .forEach((hash, map) -> assertThat(
                                HexFormat.of().toHexDigits(Metadata.of(map).hash()))
                        .isEqualTo(hash));
    }

    @Test
    void metadataMergesAsHummingbirdDoes() {
        String old = "Content-Length=5 Content-Type=text/plain ETag=abc X-Object-Meta-Old=1 X-Object-Sysmeta-A=old"
                + " X-Object-Sysmeta-B=old X-Timestamp=1700000000.00000 deleted=false";
        String newer = "Content-Type=image/png X-Object-Meta-New=2 X-Object-Sysmeta-A=new X-Timestamp=1700000001.00000";
        Metadata both = headers(newer + " Content-Length=5 ETag=abc X-Object-Sysmeta-B=old deleted=false");
        assertThat(Metadata.merge(headers(old), headers(newer))).isEqualTo(both);
        assertThat(Metadata.merge(headers(newer), headers(old))).isEqualTo(both);
        assertThat(Metadata.merge(headers("k=a"), headers("ETag=e k=b"))).isEqualTo(headers("ETag=e k=a"));
        assertThat(Metadata.merge(Metadata.EMPTY, headers(old))).isEqualTo(headers(old));
        assertThat(Metadata.merge(headers("X-Timestamp=9 k=a"), headers("X-Timestamp=10 k=b")))
                .isEqualTo(headers("X-Timestamp=9 k=a"));
    }

    private static Metadata headers(String pairs) {
        return Metadata.of(Stream.of(pairs.split(" "))
                .map(pair -> pair.split("="))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }

    @Test
    void metadataIsMergedWhenAStreamLosesAndWithoutContentHeadersOnItsOwn() throws IOException {
        try (IndexDb db = IndexDb.open(directory)) {
            Stores.put(db, KEY, 5, headers("X-Timestamp=5 Content-Length=16"));
            assertThat(db.put(KEY, 4, headers("X-Timestamp=4 Content-Type=old"), InputStream.nullInputStream()))
                    .isFalse();
            assertThat(db.updateMetadata(KEY, headers("X-Timestamp=3 k=lost"))).isFalse();
            assertThat(db.updateMetadata(KEY, headers("X-Timestamp=6 Content-Length=1 k=v")))
                    .isTrue();
            Metadata merged = db.lookup(KEY).orElseThrow().metadata();
            assertThat(merged).isEqualTo(headers("X-Timestamp=6 Content-Length=16 Content-Type=old k=v"));
            assertThat(merged.get("k")).contains("v");
            assertThat(merged.get("v")).isEmpty();
        }
    }

    @Test
    void theThreePlacesMayBeApartButContentMustBeWhereItIsSaidToBe() throws IOException {
        IndexDbOptions options = IndexDbOptions.in(directory.resolve("unused"))
                .dbPath(directory.resolve("ssd"))
                .filePath(directory.resolve("disk/files"))
                .tempPath(directory.resolve("disk/incoming"));
        try (IndexDb db = IndexDb.open(options)) {
            Stores.put(db, KEY, 1, Metadata.EMPTY);
            assertThat(db.lookup(KEY).orElseThrow().path().orElseThrow()).startsWith(directory.resolve("disk/files"));
            assertThat(db.counters().liveBytes()).isEqualTo(12 + 50);
            assertThat(db.counters().offHeapBytes()).isBetween(64L << 10, 1L << 20);
        }
        assertThatThrownBy(() -> IndexDb.open(options.filePath(directory.resolve("unmounted"))))
                .hasMessageContaining("content is not here");
        assertThatIllegalArgumentException().isThrownBy(() -> IndexDb.open(options.ringPartPower(15)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IndexDb.open(options.ringPartPower(16).dbPartPower(3)));
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("ssd", "disk");
    }

    @Test
    void aLookupIntoAHolderAllocatesNothing() throws IOException {
        ThreadMXBean thread = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        try (IndexDb db = IndexDb.open(directory)) {
            db.delete(ObjectKey.of(HexFormat.of().parseHex(KEY.hash()), KEY.shard()), 1, Metadata.EMPTY);
            ItemHolder item = new ItemHolder();
            long least = Long.MAX_VALUE;
            for (int round = 0; round < 1000; round++) {
                long before = thread.getCurrentThreadAllocatedBytes();
                db.lookup(KEY, item);
                least = Math.min(least, thread.getCurrentThreadAllocatedBytes() - before);
            }
            assertThat(item.deleted()).isTrue();
            assertThat(least).isZero();
        }
    }

    @Test
    void inlineContentFailsAsAFileDoes() throws IOException {
        try (IndexDb db = Stores.tiny(directory).open()) {
            for (int timestamp = 1; timestamp <= 2; timestamp++) {
                Stores.put(db, KEY, timestamp, Metadata.EMPTY);
                StoredObject object = db.openObject(KEY).orElseThrow();
                assertThatIllegalArgumentException().isThrownBy(() -> object.read(ByteBuffer.allocate(1), -1));
                object.close();
                assertThatThrownBy(() -> object.stream().read()).isInstanceOf(ClosedChannelException.class);
            }
        }
    }
}
