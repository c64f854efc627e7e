package dev.cairn.jmh.store;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * RocksDB set up for point lookups, with a block cache that holds everything, and no compression. A commit reads before it
 * writes, as it must for the newest to win, but is spared the lock that would make that safe.
 */
final class RocksIndex implements ObjectIndex {
    private static final int KEY_BYTES = 17;
    private static final int VALUE_BYTES = 17 + METADATA_BYTES;

    private final Options options;
    private final ReadOptions reads;
    private final WriteOptions writes;
    private final RocksDB db;
    private final ByteBuffer key = ByteBuffer.allocateDirect(KEY_BYTES);
    private final ByteBuffer value = ByteBuffer.allocateDirect(VALUE_BYTES);

    RocksIndex(Path directory, boolean sync) throws RocksDBException {
        RocksDB.loadLibrary();
        options = new Options()
                .setCreateIfMissing(true)
                .optimizeForPointLookup(4096)
                .setCompressionType(CompressionType.NO_COMPRESSION)
                .setLevelCompactionDynamicLevelBytes(true)
                .setBytesPerSync(1 << 20);
        reads = new ReadOptions();
        writes = new WriteOptions().setSync(sync);
        db = RocksDB.open(options, directory.toString());
    }

    private static byte[] key(long high, long low) {
        return ByteBuffer.allocate(KEY_BYTES).putLong(high).putLong(low).array();
    }

    private static byte[] value(long timestamp) {
        return ByteBuffer.allocate(VALUE_BYTES).putLong(timestamp).array();
    }

    @Override
    public long lookup(long high, long low, byte[] metadata) throws RocksDBException {
        if (db.get(reads, key.clear().putLong(0, high).putLong(8, low), value.clear()) == RocksDB.NOT_FOUND) {
            return 0;
        }
        return value.get(VALUE_BYTES - METADATA_BYTES, metadata, 0, METADATA_BYTES)
                .getLong(0);
    }

    @Override
    public void commit(long high, long low, long timestamp) throws RocksDBException {
        byte[] keyBytes = key(high, low);
        byte[] stored = db.get(reads, keyBytes);
        if (stored == null || ByteBuffer.wrap(stored).getLong() < timestamp) {
            db.put(writes, keyBytes, value(timestamp));
        }
    }

    @Override
    public void commitMany(long[] highs, long[] lows, long timestamp) throws RocksDBException {
        List<byte[]> keys = new ArrayList<>(highs.length);
        for (int i = 0; i < highs.length; i++) {
            keys.add(key(highs[i], lows[i]));
        }
        List<byte[]> stored = db.multiGetAsList(reads, keys);
        try (WriteBatch batch = new WriteBatch()) {
            for (int i = 0; i < highs.length; i++) {
                if (stored.get(i) == null || ByteBuffer.wrap(stored.get(i)).getLong() < timestamp) {
                    batch.put(keys.get(i), value(timestamp));
                }
            }
            db.write(writes, batch);
        }
    }

    @Override
    public void compact() throws RocksDBException {
        db.compactRange();
    }

    @Override
    public void load(KeyDistribution keys, int count) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch()) {
            for (long number = 0; number < count; number++) {
                batch.put(key(keys.high(number, count), keys.low(number)), value(number + 1));
                if (batch.count() == 1000 || number == count - 1) {
                    db.write(writes, batch);
                    batch.clear();
                }
            }
        }
        db.compactRange();
    }

    @Override
    public void close() {
        db.close();
        writes.close();
        reads.close();
        options.close();
    }
}
