package dev.cairn.jmh.store;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import net.openhft.chronicle.map.ChronicleMap;
import org.jspecify.annotations.Nullable;

/**
 * Chronicle Map, an off-heap hash table in a mapped file. It is told the number of entries and their constant sizes,
 * and reads into arrays that are used again.
 */
final class ChronicleIndex implements ObjectIndex {
    private static final int KEY_BYTES = 17;
    private static final int VALUE_BYTES = 17 + METADATA_BYTES;

    static {
        // Chronicle would otherwise report its use to its makers, and print a banner.
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
    }

    private final File file;
    private final ByteBuffer key = ByteBuffer.allocate(KEY_BYTES);
    private final ByteBuffer value = ByteBuffer.allocate(VALUE_BYTES);

    /** Null until the index is loaded, because the map's size is fixed when it is made. */
    private @Nullable ChronicleMap<byte[], byte[]> map;

    ChronicleIndex(Path directory) throws IOException {
        file = directory.resolve("objects.map").toFile();
        map = file.exists() ? ChronicleMap.of(byte[].class, byte[].class).createPersistedTo(file) : null;
    }

    private byte[] key(long high, long low) {
        return key.putLong(0, high).putLong(8, low).array();
    }

    @Override
    public long lookup(long high, long low, byte[] metadata) {
        if (map == null || map.getUsing(key(high, low), value.array()) == null) {
            return 0;
        }
        return value.get(VALUE_BYTES - METADATA_BYTES, metadata).getLong(0);
    }

    @Override
    public void commit(long high, long low, long timestamp) {
        throw new UnsupportedOperationException("Chronicle Map has no log, so it is a peer for lookups alone");
    }

    @Override
    public void load(KeyDistribution keys, int count) throws IOException {
        map = ChronicleMap.of(byte[].class, byte[].class)
                .constantKeySizeBySample(key.array())
                .constantValueSizeBySample(value.array())
                .entries(count)
                .putReturnsNull(true)
                .createPersistedTo(file);
        value.put(VALUE_BYTES - METADATA_BYTES, ObjectIndex.metadataBytes());
        for (long number = 0; number < count; number++) {
            map.put(
                    key(keys.high(number, count), keys.low(number)),
                    value.putLong(0, number + 1).array());
        }
    }

    @Override
    public void close() {
        if (map != null) {
            map.close();
        }
    }
}
