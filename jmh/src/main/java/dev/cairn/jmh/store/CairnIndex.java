package dev.cairn.jmh.store;

import dev.cairn.index.objects.CommitBatch;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.ItemHolder;
import dev.cairn.index.objects.LookupBatch;
import dev.cairn.index.objects.ObjectKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** IndexDb with empty, inline objects, so that a commit measures the index and writes no content file. */
final class CairnIndex implements ObjectIndex {
    private static final long PRIME = 2_147_483_647;

    /** An empty buffer has no position to move, so all threads can share it. */
    private static final ByteBuffer NO_CONTENT = ByteBuffer.allocate(0);

    private final IndexDb db;
    private final Path checkpoint;
    private final ItemHolder holder = new ItemHolder();

    CairnIndex(Path directory, boolean sync) throws IOException {
        checkpoint = directory.resolve("db/log/checkpoint");
        db = IndexDb.open(IndexDbOptions.in(directory)
                .ringPartPower(KeyDistribution.RING_PART_POWER)
                .inlineLimit(1)
                .sync(sync));
        // This loads the tables, which a store would otherwise do during the first seconds of a measurement.
        db.partitions().forEach(_ -> {});
    }

    @Override
    public long lookup(long high, long low, byte[] metadata) throws IOException {
        return lookup(high, low, metadata, holder);
    }

    /** For any number of threads, each with its own holder. */
    long lookup(long high, long low, byte[] metadata, ItemHolder item) throws IOException {
        return db.lookup(high, low, 0, item) && item.copyMetadata(metadata, 0) == METADATA_BYTES ? item.timestamp() : 0;
    }

    /** Copies the metadata of each key in turn, and returns the sum of their timestamps. */
    long lookup(LookupBatch batch, byte[] metadata) throws IOException {
        db.lookup(batch);
        long timestamps = 0;
        for (int i = 0; i < batch.size(); i++) {
            ItemHolder item = batch.item(i);
            timestamps += item.copyMetadata(metadata, 0) == METADATA_BYTES ? item.timestamp() : 0;
        }
        return timestamps;
    }

    @Override
    public void commit(long high, long low, long timestamp) throws IOException {
        db.put(new ObjectKey(high, low, 0), timestamp, METADATA, NO_CONTENT);
    }

    @Override
    public void commitMany(long[] highs, long[] lows, long timestamp) throws IOException {
        try (CommitBatch batch = db.newBatch()) {
            for (int i = 0; i < highs.length; i++) {
                batch.put(new ObjectKey(highs[i], lows[i], 0), timestamp, METADATA, NO_CONTENT);
            }
            batch.commit();
        }
    }

    @Override
    public void compact() throws IOException {
        db.compact();
    }

    /**
     * The size of the tables, as a checkpoint has them. The memory in use would also count pages that are free again.
     */
    long tableBytes() throws IOException {
        db.checkpoint();
        return Files.size(checkpoint);
    }

    /** Loads the hashes out of order, as a server would receive them. The peers are loaded in order. */
    @Override
    public void load(KeyDistribution keys, int count) throws IOException {
        for (long i = 0; i < count; i++) {
            long number = keys == KeyDistribution.COUNTERS ? i : i * PRIME % count;
            commit(keys.high(number, count), keys.low(number), number + 1);
        }
    }

    @Override
    public void close() {
        try {
            db.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
