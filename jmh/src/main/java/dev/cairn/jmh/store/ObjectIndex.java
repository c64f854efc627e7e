package dev.cairn.jmh.store;

import dev.cairn.index.objects.Metadata;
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

    /** The metadata for the peers. They get it already encoded, and do not have to hash it as Cairn does. */
    static byte[] metadataBytes() {
        return new byte[METADATA_BYTES];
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
