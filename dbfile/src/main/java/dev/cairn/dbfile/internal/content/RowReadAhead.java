package dev.cairn.dbfile.internal.content;

import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.LookupTable;
import dev.cairn.dbfile.internal.format.MappedFile;

/**
 * Brings the entries of scattered hash rows into the cache. A row leads to the lookup table and that to the entry, and
 * taking each step for all rows overlaps their misses. Nothing is checked: a damaged row only wastes a read.
 */
final class RowReadAhead {
    static final int MAX_ROWS = 512;

    private static final int CACHE_LINE_BYTES = 64;

    /** This many cache lines cover the fields and the path of most entries. */
    private static final int LINES_PER_ENTRY = 3;

    private final MappedFile file;
    private final HashTable table;
    private final LookupTable lookup;
    private final long offsetMask;
    private final long[] positions = new long[MAX_ROWS * LINES_PER_ENTRY];
    private final long[] words = new long[MAX_ROWS * LINES_PER_ENTRY];

    RowReadAhead(Source source) {
        this.file = source.layout().file();
        this.table = source.hashTable();
        this.lookup = source.layout().lookup();
        this.offsetMask = source.layout().header().wide() ? -1 : 0xFFFF_FFFFL;
    }

    void fetch(long[] rows, int count) {
        for (int i = 0; i < count; i++) {
            positions[i] = table.rowOffset(rows[i]);
        }
        readPositions(count);
        for (int i = 0; i < count; i++) {
            positions[i] = lookup.rowOffset(Integer.toUnsignedLong((int) words[i])) + EntryLayout.ID_BYTES;
        }
        readPositions(count);
        for (int i = 0; i < count * LINES_PER_ENTRY; i++) {
            long entry = words[i / LINES_PER_ENTRY] & offsetMask;
            positions[i] = entry + EntryLayout.SIZE + (long) (i % LINES_PER_ENTRY) * CACHE_LINE_BYTES;
        }
        readPositions(count * LINES_PER_ENTRY);
    }

    /** Java has no prefetch, so this reads, and keeps the words so that the JIT cannot drop the reads. */
    private void readPositions(int count) {
        long last = file.length() - Long.BYTES;
        for (int i = 0; i < count; i++) {
            words[i] = file.i64(Math.clamp(positions[i], 0, last));
        }
    }
}
