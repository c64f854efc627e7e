package dev.cairn.jmh.store;

import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * RocksDB set up for point lookups, with a block cache that holds everything, and no compression. A commit reads before
 * it writes, as it must for the newest to win, but is spared the lock that would make that safe.
 */
final class RocksIndex implements ObjectIndex {
    private static final int KEY_BYTES = 17;
    private static final int VALUE_BYTES = 17 + METADATA_BYTES;
    private static final byte[] STORED_METADATA = ObjectIndex.metadataBytes();

    /** A little less than a memtable holds. */
    private static final int LOG_MEBIBYTES = 56;

    private static final int RECYCLED_LOGS = 2;

    /**
     * What {@code optimizeForPointLookup} sets. In addition, new files go straight into the cache, so that a compaction
     * leaves it as warm as it leaves the pages that IndexDb has mapped.
     */
    private static final Map<String, String> FOR_POINT_LOOKUPS = Map.of(
            "memtable_prefix_bloom_size_ratio", "0.02",
            "memtable_whole_key_filtering", "true",
            "block_based_table_factory",
                    "{block_cache=4G;filter_policy=bloomfilter:10:false;data_block_index_type=kDataBlockBinaryAndHash;"
                            + "prepopulate_block_cache=kFlushAndCompaction}");

    private final Options options;
    private final ReadOptions reads;
    private final WriteOptions writes;
    private final RocksDB db;
    private final ByteBuffer key = ByteBuffer.allocateDirect(KEY_BYTES);
    private final ByteBuffer value = ByteBuffer.allocateDirect(VALUE_BYTES);

    RocksIndex(Path directory, boolean sync) throws RocksDBException, IOException {
        RocksDB.loadLibrary();
        Properties tuning = new Properties();
        tuning.putAll(FOR_POINT_LOOKUPS);
        try (DBOptions defaults = new DBOptions();
                ColumnFamilyOptions tuned = ColumnFamilyOptions.getColumnFamilyOptionsFromProps(tuning)) {
            options = new Options(defaults, Objects.requireNonNull(tuned, "RocksDB refused its options"))
                    .setCreateIfMissing(true)
                    .setCompressionType(CompressionType.NO_COMPRESSION)
                    .setLevelCompactionDynamicLevelBytes(true)
                    .setRecycleLogFileNum(RECYCLED_LOGS)
                    .setBytesPerSync(1 << 20);
        }
        reads = new ReadOptions();
        writes = new WriteOptions().setSync(sync);
        db = RocksDB.open(options, directory.toString());
        if (sync) {
            fillLogsForRecycling(directory);
        }
    }

    /**
     * Gives RocksDB old logs to reuse, as it would have in a server that has run for a while. A sync is cheaper in a
     * file that need not grow, and IndexDb gets that benefit by filling its log ahead.
     */
    private void fillLogsForRecycling(Path directory) throws RocksDBException, IOException {
        byte[] filler = new byte[1 << 20];
        try (FlushOptions untilDone = new FlushOptions().setWaitForFlush(true)) {
            for (int log = 0; log < RECYCLED_LOGS; log++) {
                for (int i = 0; i < LOG_MEBIBYTES; i++) {
                    db.put(writes, key(0, 0), filler);
                }
                db.delete(writes, key(0, 0));
                db.flush(untilDone);
            }
        }
        try (Stream<Path> files = Files.list(directory)) {
            Path current = files.filter(file -> file.toString().endsWith(".log"))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            Answers.requireEqual(Files.size(current) >= LOG_MEBIBYTES << 20, true, "whether the log is a recycled one");
        }
    }

    private static byte[] key(long high, long low) {
        return ByteBuffer.allocate(KEY_BYTES).putLong(high).putLong(low).array();
    }

    private static byte[] value(long timestamp) {
        return ByteBuffer.allocate(VALUE_BYTES)
                .putLong(timestamp)
                .put(VALUE_BYTES - METADATA_BYTES, STORED_METADATA)
                .array();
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
