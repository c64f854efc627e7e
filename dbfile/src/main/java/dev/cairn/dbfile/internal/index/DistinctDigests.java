package dev.cairn.dbfile.internal.index;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** Each digest of a snapshot once, in order, with the first entry that has it. Safe for many threads. */
public final class DistinctDigests {
    private final HashTable table;
    private final MemorySegment rows;

    DistinctDigests(SnapshotLayout layout, HashTable table, Arena arena) throws SnapshotFormatException {
        this.table = table;
        try (DigestGroups groups = new DigestGroups(List.of(new Source(layout, null)))) {
            for (long row = 0; row < table.rowCount(); row++) {
                groups.addRow(0, row);
            }
            groups.sortByDigest();
            MemorySegment firstRows = arena.allocate(JAVA_INT, groups.size());
            long count = 0;
            for (long at = 0; at < groups.size(); at = groups.groupEnd(at)) {
                firstRows.setAtIndex(JAVA_INT, count++, (int) table.rowOf(groups.entryIndex(at), -1));
            }
            this.rows = firstRows.asSlice(0, count * Integer.BYTES);
        }
    }

    public long size() {
        return rows.byteSize() / Integer.BYTES;
    }

    public byte[] digestAt(long position) {
        byte[] digest = new byte[table.algorithm().digestBytes()];
        table.copyDigest(rowAt(position), digest, 0);
        return digest;
    }

    public long entryIndexAt(long position) throws SnapshotFormatException {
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
