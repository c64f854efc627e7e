package dev.cairn.dbfile.internal.index;

import static dev.cairn.dbfile.internal.companion.DigestChecksums.mix;

import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.HashTable;

/** The files with a sound digest among a few neighbouring rows, each with a hash of its digest and size. */
final class ContentBatch {
    /** Enough rows for their cache misses to overlap, and few enough for what they fetched to stay in the cache. */
    static final int MAX_ROWS = 512;

    final HashTable table;
    final long[] rows = new long[MAX_ROWS];
    final long[] entryIndexes = new long[MAX_ROWS];
    final long[] sizesBytes = new long[MAX_ROWS];
    final long[] hashes = new long[MAX_ROWS];
    int count;

    private final Source source;
    private final long seed;

    ContentBatch(Source source, long seed) {
        this.source = source;
        this.table = source.hashTable();
        this.seed = seed;
    }

    /** Replaces the batch with the rows from {@code from} on: {@link #MAX_ROWS} of them, or those before the limit. */
    void read(long from, long limit) throws SnapshotFormatException {
        count = 0;
        for (long row = from; row < Math.min(from + MAX_ROWS, limit); row++) {
            if (source.hasSoundDigest(row)) {
                long index = table.entryIndex(row);
                long sizeBytes = EntryLayout.sizeBytes(source.layout().file(), source.fileOffset(row, index));
                rows[count] = row;
                entryIndexes[count] = index;
                sizesBytes[count] = sizeBytes;
                hashes[count] = hash(row, sizeBytes);
                count++;
            }
        }
    }

    /** A snapshot may hold any bytes as digests, so no part of one can be trusted to be evenly spread. */
    private long hash(long row, long sizeBytes) {
        long hash = mix(seed, sizeBytes);
        for (int depth = 0; depth < table.wordCount(); depth++) {
            hash = mix(hash, table.word(row, depth));
        }
        return hash;
    }
}
