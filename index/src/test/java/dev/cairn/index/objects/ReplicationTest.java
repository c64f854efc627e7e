package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Damage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplicationTest extends StoreCase {
    private static final ContentSource NEVER = () -> {
        throw new AssertionError("the content was fetched");
    };

    private IndexDb a;
    private IndexDb b;

    @BeforeEach
    void openBoth() throws IOException {
        a = open("a");
        b = open("b");
    }

    @AfterEach
    void closeBoth() throws IOException {
        a.close();
        b.close();
    }

    private static ContentSource text(String content) {
        return () -> new ByteArrayInputStream(content.getBytes(UTF_8));
    }

    @Test
    void contentIsFetchedOnlyWhenItIsNeeded() throws IOException {
        Stores.put(a, KEY, 3, headers(3));
        assertThat(Stores.send(a, b, KEY)).isEqualTo(ApplyResult.UPDATED);
        ItemState before = a.state(KEY).orElseThrow();
        a.updateMetadata(KEY, headers(4, "Colour=red"));

        assertThat(b.apply(a.state(KEY).orElseThrow(), NEVER)).isEqualTo(ApplyResult.UPDATED);
        assertThat(b.apply(before, NEVER)).isEqualTo(ApplyResult.UNCHANGED);
        assertThat(metadataOf(b, KEY)).isEqualTo(headers(4, "Colour=red"));
        a.delete(KEY, 5, headers(5));
        assertThat(b.apply(a.state(KEY).orElseThrow(), NEVER)).isEqualTo(ApplyResult.UPDATED);
        assertThat(b.state(KEY)).isEqualTo(a.state(KEY));
        assertThat(Stores.audit(b)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "version number ", "version number 4", "version number 33"})
    void otherContentThanTheStatesIsRefusedAndLeavesNothing(String content) throws IOException {
        Stores.put(a, KEY, 3, headers(3));
        Stores.put(b, KEY, 1, headers(1));
        assertThatThrownBy(() -> b.apply(a.state(KEY).orElseThrow(), text(content)))
                .isInstanceOf(CorruptContentException.class);
        assertThat(Stores.read(b, KEY)).contains(Stores.content(1));
        assertThat(scratch.path.resolve("b/tmp")).isEmptyDirectory();
    }

    @Test
    void damagedBytesAreNoState() throws IOException {
        Stores.put(a, KEY, 3, headers(3, "Content-Type=t"));
        a.updateMetadata(KEY, headers(4));
        byte[] good = a.state(KEY).orElseThrow().toBytes();
        for (int at = 0; at < good.length; at++) {
            byte[] bad = good.clone();
            bad[at] ^= 1;
            byte[] cut = Arrays.copyOf(good, at);
            assertThatIllegalArgumentException().isThrownBy(() -> ItemState.fromBytes(bad));
            assertThatIllegalArgumentException().isThrownBy(() -> ItemState.fromBytes(cut));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void twoContentsUnderOneTimestampSettleOnOneWithItsOwnHeaders(boolean sameHeaders) throws IOException {
        a.put(KEY, 5, headers(5, sameHeaders ? "ETag=x" : "ETag=left"), UTF_8.encode("content: left"));
        b.put(KEY, 5, headers(5, sameHeaders ? "ETag=x" : "ETag=rite"), UTF_8.encode("content: rite"));
        assertThat(a.partitionDigest(0) == b.partitionDigest(0)).isEqualTo(sameHeaders);
        assertThat(a.replicaDigest(0)).isNotEqualTo(b.replicaDigest(0));

        ItemState left = a.state(KEY).orElseThrow();
        a.apply(b.state(KEY).orElseThrow(), text("content: rite"));
        b.apply(left, text("content: left"));

        assertThat(a.replicaDigest(0)).isEqualTo(b.replicaDigest(0));
        assertThat(Stores.read(a, KEY)).isEqualTo(Stores.read(b, KEY));
        String etag = metadataOf(a, KEY).get("ETag").orElseThrow();
        assertThat(sameHeaders || Stores.read(a, KEY).orElseThrow().endsWith(etag))
                .isTrue();
        assertThat(Stores.audit(a)).isEmpty();
        assertThat(Stores.audit(b)).isEmpty();
    }

    @Test
    void replicasAgreeWhereverEachKeepsTheContent() throws IOException {
        try (IndexDb inFiles = options("c").inlineLimit(0).open()) {
            Stores.put(a, KEY, 2, headers(2));
            Stores.send(a, inFiles, KEY);
            assertThat(a.lookup(KEY).orElseThrow().path()).isEmpty();
            assertThat(fileOf(inFiles, KEY)).exists();
            assertThat(inFiles.replicaDigest(0)).isEqualTo(a.replicaDigest(0));
            assertThat(inFiles.state(KEY).orElseThrow().toBytes())
                    .isEqualTo(a.state(KEY).orElseThrow().toBytes());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"corrupt", "missing", "record"})
    void knownDamageShowsInTheDigestAndAReplicaRepairsIt(String damage) throws IOException {
        Stores.put(a, KEY, 3, headers(3, "note=MARKED"));
        Stores.send(a, b, KEY);
        Path file = fileOf(b, KEY);
        switch (damage) {
            case "corrupt" -> Damage.flip(file, 0, 0);
            case "missing" -> Files.delete(file);
            default -> Damage.flipBitIn(scratch.path.resolve("b"), "MARKED");
        }
        assertThat(Stores.audit(b)).extracting(AuditFinding::key).containsExactly(Optional.of(KEY));
        assertThat(b.replicaDigest(0)).isNotEqualTo(a.replicaDigest(0));

        assertThat(Stores.send(a, b, KEY)).isEqualTo(ApplyResult.REPAIRED);
        assertThat(b.replicaDigest(0)).isEqualTo(a.replicaDigest(0));
        assertThat(file).hasContent(Stores.content(3));
        assertThat(b.health().isHealthy()).isTrue();
    }

    @Test
    void applyingFindsDamageThatNoAuditHas() throws IOException {
        Stores.put(a, KEY, 3, headers(3));
        Stores.send(a, b, KEY);
        Damage.flip(fileOf(b, KEY), 0, 0);
        assertThat(Stores.send(a, b, KEY)).isEqualTo(ApplyResult.REPAIRED);
        assertThat(Stores.read(b, KEY)).contains(Stores.content(3));
    }

    @Test
    void anOlderReplicaDoesNotBringBackWhatADamagedTombstoneDeleted() throws IOException {
        Stores.put(a, KEY, 3, headers(3));
        b.delete(KEY, 4, headers(4, "note=MARKED"));
        Damage.flipBitIn(scratch.path.resolve("b"), "MARKED");
        assertThat(b.apply(a.state(KEY).orElseThrow(), NEVER)).isEqualTo(ApplyResult.UNCHANGED);
        assertThat(b.damagedKeys()).containsExactly(KEY);
    }

    @Test
    void aHandOffRemovesOnlyWhatWasHandedOff() throws IOException {
        Stores.put(a, KEY, 3, headers(3));
        ItemState handedOff;
        try (StoredObject object = a.openObject(KEY).orElseThrow()) {
            a.updateMetadata(KEY, headers(4, "Colour=red"));
            handedOff = object.state();
        }
        assertThat(a.remove(handedOff)).isFalse();
        handedOff = a.state(KEY).orElseThrow();
        a.compact();
        assertThat(a.remove(handedOff)).isTrue();
        assertThat(a.lookup(KEY)).isEmpty();
        assertThat(Stores.audit(a)).isEmpty();
    }

    @Test
    void aSyncReadsOnlyPartitionsThatDifferAndGoesOnPastDamageWithoutSpreadingIt() throws IOException {
        for (int number = 0; number < 16; number++) {
            Stores.put(a, Stores.key(number), 1, headers(1));
        }
        assertThat(b.syncFrom(a, (_, _) -> {})).isEqualTo(new SyncResult(4, 4, 16, 0, 0));

        // All three of these are in the first partition, and the fourth is not.
        Stores.put(a, Stores.key(0), 3, headers(3));
        Stores.put(a, Stores.key(1), 3, headers(3, "note=MARKED"));
        Stores.put(a, Stores.key(8), 3, headers(3));
        Damage.flip(fileOf(a, Stores.key(0)), 0, 0);
        Damage.flipBitIn(scratch.path.resolve("a"), "MARKED");
        Files.delete(fileOf(a, Stores.key(2)));
        List<ObjectKey> failed = new ArrayList<>();

        assertThat(b.syncFrom(a, (key, _) -> failed.add(key))).isEqualTo(new SyncResult(4, 1, 1, 0, 2));
        assertThat(failed).containsExactly(Stores.key(0), Stores.key(1));
        assertThat(Stores.read(b, Stores.key(0))).contains(Stores.content(1));
        assertThat(Stores.read(b, Stores.key(8))).contains(Stores.content(3));
        assertThat(Stores.audit(b)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSyncFromAViewFollowsWhatItsWriterHasReplaced(boolean compacted) throws IOException {
        Stores.put(a, KEY, 1, headers(1));
        try (IndexDb view = options("a").readOnly(true).open()) {
            Stores.put(a, KEY, 3, headers(3));
            if (compacted) {
                a.compact();
            }
            assertThat(b.syncFrom(view, (_, _) -> {}).failedCount()).isZero();
        }
        assertThat(Stores.read(b, KEY)).contains(Stores.content(3));
    }
}
