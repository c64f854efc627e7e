package dev.cairn.jmh.store;

import dev.cairn.index.objects.Metadata;
import dev.cairn.jmh.harness.Answers;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** The operations that an object server needs from its index. Each {@link Engine} implements them. */
public interface ObjectIndex extends AutoCloseable {
    int METADATA_BYTES = 150;

    /** Exactly {@link #METADATA_BYTES} in Cairn's stored form. */
    Metadata METADATA = Metadata.of(Map.of(
            "Content-Length", "1048576",
            "Content-Type", "application/octet-stream",
            "ETag", "9e107d9d372bb6826bd81d3542a419d6",
            "X-Timestamp", "1700000000.00000",
            "name", "/a/c/photo-0.jpg"));

    /**
     * The same bytes for the peers, which get them already encoded. Each text is short enough for a length of one byte.
     */
    static byte[] metadataBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(METADATA_BYTES);
        METADATA.toMap().forEach((key, value) -> {
            bytes.put((byte) key.length()).put(key.getBytes(StandardCharsets.UTF_8));
            bytes.put((byte) value.length()).put(value.getBytes(StandardCharsets.UTF_8));
        });
        return bytes.array();
    }

    /** Fails unless a lookup gives this timestamp, and every byte of the metadata. */
    default void requireStored(long high, long low, long timestamp) throws Exception {
        byte[] found = new byte[METADATA_BYTES];
        Answers.requireEqual(lookup(high, low, found), timestamp, "a timestamp");
        Answers.requireEqual(ByteBuffer.wrap(found), ByteBuffer.wrap(metadataBytes()), "the metadata");
    }

    /** Copies the metadata and returns the timestamp, or 0 for an unknown key. For one thread. */
    long lookup(long high, long low, byte[] metadata) throws Exception;

    /** Records a version unless the stored one is at least as new. Many threads may call this at once. */
    void commit(long high, long low, long timestamp) throws Exception;

    /** The same for many keys, with one sync. */
    default void commitMany(long[] highs, long[] lows, long timestamp) throws Exception {
        throw new UnsupportedOperationException("not a peer for batches");
    }

    /** Rewrites the whole index while other calls go on. */
    default void compact() throws Exception {
        throw new UnsupportedOperationException("not a peer for tail latency");
    }

    /** Fills an empty index, in whatever way suits it. An object's timestamp is its number plus one. */
    void load(KeyDistribution keys, int count) throws Exception;

    @Override
    void close();
}
