package dev.cairn.dbfile.internal.index;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Each digest of a snapshot once, in order, with the first entry that has it. Safe for many threads. */
public final class DistinctDigests {
    private final HashTable table;
    private final MemorySegment rows;

    DistinctDigests(SnapshotLayout layout, HashTable table, Arena arena) throws FormatException {
        this.table = table;
        try (PairList hashed = new PairList()) {
            for (long row = 0; row < table.rowCount(); row++) {
                if (!table.isPending(row)) {
                    // No checksum covers the table, so the row is checked to lead to a regular file.
                    layout.fileOffset(row, table.entryIndex(row));
                    hashed.add(table.word(row, 0), row);
                }
            }
            GroupSort.sort(hashed, table.wordCount(), table::word);
            MemorySegment firstRows = arena.allocate(JAVA_INT, hashed.size());
            long count = 0;
            for (long at = 0; at < hashed.size(); at = GroupSort.groupEnd(hashed, at)) {
                firstRows.setAtIndex(JAVA_INT, count++, (int) hashed.value(at));
            }
            this.rows = firstRows.asSlice(0, count * Integer.BYTES);
        }
    }

    public long size() {
        return rows.byteSize() / Integer.BYTES;
    }

    public byte[] digestAt(long position) {
        byte[] digest = new byte[table.digestBytes()];
        table.copyDigest(rowAt(position), digest, 0);
        return digest;
    }

    public long entryIndexAt(long position) throws FormatException {
        return table.entryIndex(rowAt(position));
    }

    /** The position of a digest, or -1. */
    public long positionOf(byte[] digest) {
        long low = 0;
        long high = size() - 1;
        while (low <= high) {
            long middle = (low + high) >>> 1;
            int order = Arrays.compareUnsigned(digestAt(middle), digest);
            if (order == 0) {
                return middle;
            }
            if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -1;
    }

    private long rowAt(long position) {
        return Integer.toUnsignedLong(rows.getAtIndex(JAVA_INT, position));
    }
}
