package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.List;

/**
 * Hash rows of one or more snapshots, which share an algorithm, sorted so that equal digests are neighbours. Within a
 * group they are in the order of their snapshots and then of their entries. For one thread.
 */
public final class DigestGroups implements AutoCloseable {
    private final List<HashTable> tables;
    private final PairList rows;

    public DigestGroups(List<HashTable> tables, long expectedRows) {
        this.tables = tables;
        this.rows = new PairList(expectedRows);
    }

    /** Adds a row of the table at {@code source}, unless it is pending. */
    public void add(int source, long row) {
        HashTable table = tables.get(source);
        if (!table.isPending(row)) {
            rows.add(table.word(row, 0), (long) source << 32 | row);
        }
    }

    public void addAll(int source) {
        for (long row = 0, count = tables.get(source).rowCount(); row < count; row++) {
            add(source, row);
        }
    }

    public void sort() throws SnapshotFormatException {
        int lastDepth = tables.getFirst().wordCount() - 1;
        GroupSort.sort(rows, new GroupSort.Keys() {
            @Override
            public long word(long member, int depth) {
                return tables.get(sourceOf(member)).word(rowOf(member), depth);
            }

            @Override
            public boolean isLast(long word, int depth) {
                return depth == lastDepth;
            }
        });
    }

    public long size() {
        return rows.size();
    }

    public long groupEnd(long from) {
        return GroupSort.groupEnd(rows, from);
    }

    public int source(long at) {
        return sourceOf(rows.value(at));
    }

    public long row(long at) {
        return rowOf(rows.value(at));
    }

    public long entryIndex(long at) throws SnapshotFormatException {
        return tables.get(source(at)).entryIndex(row(at));
    }

    private static int sourceOf(long member) {
        return (int) (member >>> 32);
    }

    private static long rowOf(long member) {
        return member & 0xFFFF_FFFFL;
    }

    @Override
    public void close() {
        rows.close();
    }
}
