package dev.cairn.jmh.store;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.PutFlags;
import org.lmdbjava.Txn;

/** LMDB at its best for reading: appended in key order, with one read transaction that stays open. */
final class LmdbIndex implements ObjectIndex {
    private static final int VALUE_BYTES = 17 + METADATA_BYTES;

    private final Env<ByteBuffer> env;
    private final Dbi<ByteBuffer> objects;
    private final Txn<ByteBuffer> reading;
    private final ByteBuffer key = ByteBuffer.allocateDirect(17);

    LmdbIndex(Path directory) {
        env = Env.create().setMapSize(16L << 30).open(directory.toFile(), EnvFlags.MDB_NOTLS);
        objects = env.openDbi("objects", DbiFlags.MDB_CREATE);
        reading = env.txnRead();
    }

    @Override
    public long lookup(long high, long low, byte[] metadata) {
        ByteBuffer value = objects.get(reading, key.putLong(0, high).putLong(8, low));
        return value == null
                ? 0
                : value.get(VALUE_BYTES - METADATA_BYTES, metadata, 0, METADATA_BYTES)
                        .getLong(0);
    }

    @Override
    public void commit(long high, long low, long timestamp) {
        throw new UnsupportedOperationException("LMDB is a peer for lookups alone");
    }

    @Override
    public void load(KeyDistribution keys, int count) {
        ByteBuffer value =
                ByteBuffer.allocateDirect(VALUE_BYTES).put(VALUE_BYTES - METADATA_BYTES, ObjectIndex.metadataBytes());
        try (Txn<ByteBuffer> txn = env.txnWrite()) {
            for (long number = 0; number < count; number++) {
                key.putLong(0, keys.high(number, count)).putLong(8, keys.low(number));
                objects.put(txn, key, value.putLong(0, number + 1), PutFlags.MDB_APPEND);
            }
            txn.commit();
        }
    }

    @Override
    public void close() {
        reading.close();
        env.close();
    }
}
