package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.List;
import java.util.Objects;

/**
 * Hash rows of one or more snapshots, which share an algorithm, sorted into groups. Within a group they are in the order
 * of their snapshots and then of their entries. For one thread.
 */
public final class DigestGroups implements AutoCloseable {
    private final List<SnapshotLayout> layouts;
    private final HashTable[] tables;
    private final PairList rows;

    public DigestGroups(List<SnapshotLayout> layouts, long expectedRows) {
        this.layouts = layouts;
        this.tables = layouts.stream()
                .map(layout -> Objects.requireNonNull(layout.hashes()))
                .toArray(HashTable[]::new);
        this.rows = new PairList(expectedRows);
    }

    /** All the finished rows of the snapshots, not yet sorted. */
    public static DigestGroups ofAllRows(List<SnapshotLayout> layouts) {
        long files = layouts.stream()
                .mapToLong(layout -> layout.header().fileCount())
                .sum();
        DigestGroups groups = new DigestGroups(layouts, files);
        for (int source = 0; source < layouts.size(); source++) {
            for (long row = 0, count = groups.tables[source].rowCount(); row < count; row++) {
                groups.addRow(source, row);
            }
        }
        return groups;
    }

    /** Adds a regular file of the snapshot at {@code source}, unless it is pending. */
    public void addFile(int source, long entryIndex) throws SnapshotFormatException {
        addRow(source, tables[source].rowOf(entryIndex, -1));
    }

    private void addRow(int source, long row) {
        if (!tables[source].isPending(row)) {
            rows.add(tables[source].word(row, 0), (long) source << 32 | row);
        }
    }

    /** Groups by digest alone. */
    void sortByDigest() throws SnapshotFormatException {
        sort(tables[0].wordCount() - 1);
    }

    /** Groups by digest and size. Sizes can differ where ajfs kept the old digest of a file that had changed. */
    public void sortByContent() throws SnapshotFormatException {
        sort(tables[0].wordCount());
    }

    private void sort(int lastDepth) throws SnapshotFormatException {
        GroupSort.sort(rows, new GroupSort.Keys() {
            @Override
            public long word(long member, int depth) throws SnapshotFormatException {
                HashTable table = tables[sourceOf(member)];
                return depth < table.wordCount() ? table.word(rowOf(member), depth) : sizeOf(member);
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

    long row(long at) {
        return rowOf(rows.value(at));
    }

    public long entryIndex(long at) throws SnapshotFormatException {
        return tables[source(at)].entryIndex(row(at));
    }

    public long sizeBytes(long at) throws SnapshotFormatException {
        return sizeOf(rows.value(at));
    }

    public byte[] digest(long at) {
        byte[] digest = new byte[tables[0].algorithm().digestBytes()];
        tables[source(at)].copyDigest(row(at), digest, 0);
        return digest;
    }

    private long sizeOf(long member) throws SnapshotFormatException {
        SnapshotLayout layout = layouts.get(sourceOf(member));
        long index = tables[sourceOf(member)].entryIndex(rowOf(member));
        return EntryLayout.sizeBytes(layout.file(), layout.lookup().entryOffset(index));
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
