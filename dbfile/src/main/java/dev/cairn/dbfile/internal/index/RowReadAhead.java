package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.MappedFile;

/**
 * Brings the entries of some scattered hash rows into the processor's cache. A row leads to the lookup table and that to
 * the entry, so following one row at a time waits for three misses in turn. Taking each step for all the rows lets their
 * misses overlap. It changes speed and never an answer.
 */
final class RowReadAhead {
    static final int MAX_ROWS = 512;

    private static final int CACHE_LINE_BYTES = 64;

    private final Source source;
    private final long[] indexes = new long[MAX_ROWS];
    private final long[] offsets = new long[MAX_ROWS];

    /** Java has no prefetch, and the JIT drops a read whose result goes nowhere. */
    private final int[] bytesRead = new int[MAX_ROWS];

    RowReadAhead(Source source) {
        this.source = source;
    }

    void fetch(long[] rows, int count) {
        try {
            findEntries(rows, count);
        } catch (SnapshotFormatException damage) {
            // The caller meets it again when it reads that row, after any damage in the rows before.
            return;
        }
        MappedFile file = source.layout().file();
        long lastByte = file.length() - 1;
        for (int i = 0; i < count; i++) {
            long at = offsets[i] + EntryLayout.SIZE;
            bytesRead[i] = file.u8(at)
                    + file.u8(Math.min(at + CACHE_LINE_BYTES, lastByte))
                    + file.u8(Math.min(at + 2 * CACHE_LINE_BYTES, lastByte));
        }
        CompanionFile companion = source.companion();
        for (int i = 0; companion != null && i < count; i++) {
            bytesRead[i] += (int) companion.inode(indexes[i]);
        }
    }

    private void findEntries(long[] rows, int count) throws SnapshotFormatException {
        HashTable table = source.hashTable();
        for (int i = 0; i < count; i++) {
            indexes[i] = table.entryIndex(rows[i]);
        }
        for (int i = 0; i < count; i++) {
            offsets[i] = source.layout().lookup().entryOffset(indexes[i]);
        }
    }
}
