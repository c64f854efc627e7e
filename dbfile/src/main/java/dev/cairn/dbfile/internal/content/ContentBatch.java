package dev.cairn.dbfile.internal.content;

import static dev.cairn.core.internal.bytes.Hashing.mix;

import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;

/** The files with a sound digest among a few neighbouring rows, each with a hash of its digest and size. */
final class ContentBatch {
    /** Enough rows for their cache misses to overlap, and few enough for what they fetched to stay in the cache. */
    static final int MAX_ROWS = 512;

    final DigestArray digests;
    final long[] rows = new long[MAX_ROWS];
    final long[] entryIndexes = new long[MAX_ROWS];
    final long[] sizesBytes = new long[MAX_ROWS];
    final long[] hashes = new long[MAX_ROWS];
    int count;

    private final Source source;
    private final HashTable table;
    private final long seed;

    ContentBatch(Source source, long seed) {
        this.source = source;
        this.table = source.hashTable();
        this.digests = new DigestArray(table, MAX_ROWS);
        this.seed = seed;
    }

    /** Replaces the batch with the rows from {@code from} on: {@link #MAX_ROWS} of them, or those before the limit. */
    void read(long from, long limit) throws FormatException {
        count = 0;
        for (long row = from; row < Math.min(from + MAX_ROWS, limit); row++) {
            if (source.hasSoundDigest(row)) {
                add(row);
            }
        }
        for (int file = 0; file < count; file++) {
            hashes[file] = hash(file);
        }
    }

    private void add(long row) throws FormatException {
        long index = table.entryIndex(row);
        rows[count] = row;
        entryIndexes[count] = index;
        sizesBytes[count] =
                EntryLayout.sizeBytes(source.layout().file(), source.layout().fileOffset(row, index));
        digests.load(count++, row);
    }

    /** Hashes the whole digest, because a snapshot may hold any bytes as digests, and no part need be well spread. */
    private long hash(int file) {
        long hash = mix(seed, sizesBytes[file]);
        for (int depth = 0; depth < table.wordCount(); depth++) {
            hash = mix(hash, digests.word(file, depth));
        }
        return hash;
    }
}
