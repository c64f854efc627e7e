package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.LongList;
import dev.cairn.dbfile.internal.sort.PairList;
import dev.cairn.dbfile.internal.sort.RepeatFinder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Hashed files of one or more snapshots, which share an algorithm, sorted into groups of equal content. Within a group
 * they are in the order in which they were added. For one thread.
 *
 * <p>What the sort and its readers need of a file is copied when it is added, while the snapshot is being read in
 * order. Going back for it would cost three reads at random in a mapping of gigabytes.
 */
public final class DigestGroups implements AutoCloseable {
    // Each file in members is its digest followed by these fields, given as offsets in 64-bit words. Those from
    // IDENTITY on are there only as the extras say.
    private static final int SIZE = 0;
    private static final int SOURCE_AND_INDEX = 1;
    private static final int IDENTITY = 2;
    private static final int LINK_COUNT = 3;
    private static final int PATH_LENGTH = 3;
    private static final int PATH = 4;

    /** What is copied of each file besides its digest, size and index. */
    public enum Extras {
        NONE,
        IDENTITY_AND_LINK_COUNT,
        IDENTITY_AND_PATH
    }

    private final Source[] sources;
    private final FileIdentities identities;
    private final SnapshotLayout[] layouts;
    private final HashTable[] tables;
    private final int digestWords;
    private final Extras extras;
    private final LongList members = new LongList(1024);
    private final PairList order = new PairList();
    private long hashedCount;

    public DigestGroups(List<Source> sources) {
        this(sources, Extras.NONE);
    }

    public DigestGroups(List<Source> sources, Extras extras) {
        this.extras = extras;
        this.sources = sources.toArray(Source[]::new);
        this.identities = new FileIdentities(sources);
        this.layouts = sources.stream().map(Source::layout).toArray(SnapshotLayout[]::new);
        this.tables = Stream.of(layouts)
                .map(layout -> Objects.requireNonNull(layout.hashes()))
                .toArray(HashTable[]::new);
        this.digestWords = tables[0].wordCount();
    }

    /** Adds every file whose digest occurs more than once. The filter that finds them lets a few others through too. */
    public void addRepeated() throws SnapshotFormatException {
        try (BitArray repeats = findRepeats()) {
            long first = 0;
            for (int source = 0; source < tables.length; source++) {
                long end = first + tables[source].rowCount();
                for (long at = repeats.next(first, end); at < end; at = repeats.next(at + 1, end)) {
                    addRow(source, at - first);
                }
                first = end;
            }
        }
    }

    /** Returns a bit for each row, set if its digest may repeat. Rows are numbered through all the tables in turn. */
    private BitArray findRepeats() {
        try (RepeatFinder finder = new RepeatFinder(
                Stream.of(tables).mapToLong(HashTable::rowCount).sum())) {
            long first = 0;
            for (int source = 0; source < tables.length; source++) {
                HashTable table = tables[source];
                for (long row = 0; row < table.rowCount(); row++) {
                    if (sources[source].hasSoundDigest(row)) {
                        finder.add(table.word(row, 0), first + row);
                        hashedCount++;
                    }
                }
                first += table.rowCount();
            }
            return finder.findRepeats();
        }
    }

    /** How many files {@link #addRepeated} found to have a sound digest, added or not. */
    public long hashedCount() {
        return hashedCount;
    }

    /** Adds a regular file of the snapshot at {@code source}, unless its digest is pending or damaged. */
    public void addFile(int source, long entryIndex) throws SnapshotFormatException {
        addRow(source, tables[source].rowOf(entryIndex, -1));
    }

    void addRow(int source, long row) throws SnapshotFormatException {
        HashTable table = tables[source];
        if (!sources[source].hasSoundDigest(row)) {
            return;
        }
        long index = table.entryIndex(row);
        long offset = layouts[source].lookup().entryOffset(index);
        if (!ModeBits.isRegularFile(layouts[source].file().i32(offset + EntryLayout.MODE))) {
            throw layouts[source].file().damaged(table.rowOffset(row), "expected the index of a regular file");
        }
        order.add(table.word(row, 0), members.size());
        for (int depth = 0; depth < digestWords; depth++) {
            members.add(table.word(row, depth));
        }
        members.add(EntryLayout.sizeBytes(layouts[source].file(), offset));
        members.add((long) source << 32 | index);
        if (extras != Extras.NONE) {
            members.add(identities.of(source, index));
        }
        if (extras == Extras.IDENTITY_AND_LINK_COUNT) {
            members.add(sources[source].linkCount(index));
        } else if (extras == Extras.IDENTITY_AND_PATH) {
            long span = layouts[source].pathSpan(offset);
            members.add(BlobSpan.length(span));
            // The last word may run past the path, but never past the lookup table that follows it.
            for (long at = BlobSpan.start(span); at < BlobSpan.end(span); at += Long.BYTES) {
                members.add(layouts[source].file().i64(at));
            }
        }
    }

    /** Groups by digest alone. */
    void sortByDigest() throws SnapshotFormatException {
        sort(digestWords - 1);
    }

    /** Groups by digest and size. Sizes can differ where ajfs kept the old digest of a file that had changed. */
    public void sortByContent() throws SnapshotFormatException {
        sort(digestWords + SIZE);
    }

    private void sort(int lastDepth) throws SnapshotFormatException {
        GroupSort.sort(order, new GroupSort.Keys() {
            @Override
            public long word(long member, int depth) {
                return members.get(member + depth);
            }

            @Override
            public boolean isLast(long word, int depth) {
                return depth == lastDepth;
            }
        });
    }

    public long size() {
        return order.size();
    }

    public long groupEnd(long from) {
        return GroupSort.groupEnd(order, from);
    }

    public int source(long at) {
        return (int) (field(at, SOURCE_AND_INDEX) >>> 32);
    }

    public long entryIndex(long at) {
        return field(at, SOURCE_AND_INDEX) & 0xFFFF_FFFFL;
    }

    public long sizeBytes(long at) {
        return field(at, SIZE);
    }

    /** The file's {@linkplain FileIdentities identity}, if that is among the extras. */
    public long identity(long at) {
        return field(at, IDENTITY);
    }

    /** How many names the file had, if that is among the extras. */
    public long linkCount(long at) {
        return field(at, LINK_COUNT);
    }

    /** The file's path, if that is among the extras. */
    public BytePath path(long at) {
        return BytePath.of(
                members.littleEndianBytes(order.value(at) + digestWords + PATH, (int) field(at, PATH_LENGTH)));
    }

    public byte[] digest(long at) {
        ByteBuffer digest = ByteBuffer.allocate(tables[0].algorithm().digestBytes());
        for (int depth = 0; depth < digestWords; depth++) {
            digest.putLong(
                    Math.min(depth * Long.BYTES, digest.capacity() - Long.BYTES), members.get(order.value(at) + depth));
        }
        return digest.array();
    }

    private long field(long at, int field) {
        return members.get(order.value(at) + digestWords + field);
    }

    @Override
    public void close() {
        members.close();
        order.close();
    }
}
