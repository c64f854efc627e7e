package dev.cairn.dbfile.internal.content;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.Header;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.LongList;
import dev.cairn.dbfile.internal.sort.PairList;
import dev.cairn.dbfile.internal.sort.SortedRecords;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Hashed files of one or more snapshots, which share an algorithm, sorted into groups of equal content. Within a group
 * they are in the order in which they were added. They can be read only after the sort, which comes once. For one
 * thread.
 *
 * <p>What the sort and its readers need of a file is copied when it is added, while the snapshot is being read in
 * order. Going back for it would cost three reads at random in a mapping of gigabytes.
 */
public final class DigestGroups implements AutoCloseable {
    // A member is its digest and then these fields, as offsets in words. Extras decides on those from IDENTITY on.
    private static final int SIZE = 0;
    private static final int SOURCE_AND_INDEX = 1;
    private static final int IDENTITY = 2;
    private static final int LINK_COUNT = 3;
    private static final int PATH_LENGTH = 3;
    private static final int PATH = 4;

    /** Reading this much of a path with the fields before it brings most paths into the processor's cache in time. */
    private static final int PATH_WORDS_READ_AHEAD = 12;

    private static final VarHandle BIG_ENDIAN_LONGS =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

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
    private final DigestArray[] digestCopies;
    private final int digestWords;
    private final Extras extras;
    private final LongList members = new LongList(1024);
    private final PairList order = new PairList();
    private final SortedRecords sorted;
    private long hashedCount;

    /** The record of the file that is being added. It is assembled here and copied off the heap in one write. */
    private long[] member;

    public DigestGroups(List<Source> sources) {
        this(sources, Extras.NONE);
    }

    public DigestGroups(List<Source> sources, Extras extras) {
        this.extras = extras;
        this.sources = sources.toArray(Source[]::new);
        this.identities = new FileIdentities(sources);
        this.layouts = sources.stream().map(Source::layout).toArray(SnapshotLayout[]::new);
        this.tables = sources.stream().map(Source::hashTable).toArray(HashTable[]::new);
        this.digestCopies =
                Stream.of(tables).map(table -> new DigestArray(table, 1)).toArray(DigestArray[]::new);
        this.digestWords = tables[0].wordCount();
        this.member = new long[digestWords + PATH];
        int pathWords = extras == Extras.IDENTITY_AND_PATH ? PATH_WORDS_READ_AHEAD : 0;
        this.sorted = new SortedRecords(order, members, digestWords + PATH + pathWords);
    }

    /** Adds every file whose digest occurs more than once. The filter that finds them lets a few others through too. */
    public void addRepeated() throws FormatException {
        RepeatedRows repeated = new RepeatedRows();
        try (BitArray repeats = repeated.find(List.of(sources))) {
            hashedCount += repeated.hashedCount();
            reserve(repeats.count());
            long first = 0;
            for (int source = 0; source < tables.length; source++) {
                addRows(source, repeats, first);
                first += tables[source].rowCount();
            }
        }
    }

    /** Makes room for some files, with paths a little longer than the snapshots' mean. */
    private void reserve(long fileCount) {
        long pathBytes = 0;
        for (int source = 0; extras == Extras.IDENTITY_AND_PATH && source < layouts.length; source++) {
            Header header = layouts[source].header();
            long entryBytes = (header.lookupOffset() - header.entriesOffset()) / Math.max(1, header.entryCount());
            pathBytes = Math.max(pathBytes, entryBytes - EntryLayout.TIME);
        }
        order.reserve(fileCount);
        members.reserve(fileCount * (digestWords + PATH + Math.ceilDiv(pathBytes, Long.BYTES)));
    }

    /** Adds the rows of one table whose bits are set. The table's bits begin at {@code first}. */
    private void addRows(int source, BitArray chosen, long first) throws FormatException {
        RowReadAhead readAhead = new RowReadAhead(sources[source]);
        long[] rows = new long[RowReadAhead.MAX_ROWS];
        long end = first + tables[source].rowCount();
        for (long from = first; from < end; from += RowReadAhead.MAX_ROWS) {
            int count = chosen.listSet(from, Math.min(from + RowReadAhead.MAX_ROWS, end), first, rows);
            readAhead.fetch(rows, count);
            addRows(source, rows, count);
        }
    }

    private void addRows(int source, long[] rows, int count) throws FormatException {
        for (int i = 0; i < count; i++) {
            addRow(source, rows[i]);
        }
    }

    /** How many files {@link #addRepeated} found to have a sound digest, added or not. */
    public long hashedCount() {
        return hashedCount;
    }

    /** Adds a regular file of the snapshot at {@code source}, unless its digest is pending or damaged. */
    public void addFile(int source, long entryIndex) throws FormatException {
        addRow(source, tables[source].rowOf(entryIndex, -1));
    }

    private void addRow(int source, long row) throws FormatException {
        HashTable table = tables[source];
        if (!sources[source].hasSoundDigest(row)) {
            return;
        }
        long index = table.entryIndex(row);
        long offset = layouts[source].fileOffset(row, index);
        putDigest(source, row);
        member[digestWords + SIZE] = EntryLayout.sizeBytes(layouts[source].file(), offset);
        member[digestWords + SOURCE_AND_INDEX] = (long) source << 32 | index;
        int fieldCount = putExtras(source, index, offset);
        order.add(member[0], members.size());
        members.addAll(member, digestWords + fieldCount);
    }

    private void putDigest(int source, long row) {
        DigestArray digest = digestCopies[source];
        digest.load(0, row);
        for (int depth = 0; depth < digestWords; depth++) {
            member[depth] = digest.word(0, depth);
        }
    }

    /** Completes {@link #member}, and returns how many words then follow its digest. */
    private int putExtras(int source, long index, long offset) throws FormatException {
        if (extras == Extras.NONE) {
            return IDENTITY;
        }
        member[digestWords + IDENTITY] = identities.of(source, index);
        if (extras == Extras.IDENTITY_AND_LINK_COUNT) {
            member[digestWords + LINK_COUNT] = sources[source].linkCount(index);
            return LINK_COUNT + 1;
        }
        long span = layouts[source].pathSpan(offset);
        int pathWords = Math.ceilDiv(BlobSpan.length(span), Long.BYTES);
        if (member.length < digestWords + PATH + pathWords) {
            member = Arrays.copyOf(member, 2 * (digestWords + PATH + pathWords));
        }
        member[digestWords + PATH_LENGTH] = BlobSpan.length(span);
        // The last word may run past the path, but never past the lookup table that follows it.
        MemorySegment.copy(
                layouts[source].file().bytes(),
                MappedFile.U64,
                BlobSpan.start(span),
                member,
                digestWords + PATH,
                pathWords);
        return PATH + pathWords;
    }

    /** Groups by digest and size. Sizes can differ where ajfs kept the old digest of a file that had changed. */
    public void sortByContent() {
        int lastDepth = digestWords + SIZE;
        GroupSort.sort(order, lastDepth + 1, new GroupSort.Keys<RuntimeException>() {
            @Override
            public long word(long member, int depth) {
                return members.get(member + depth);
            }

            @Override
            public boolean areKnownEqual(long member, long other) {
                long difference = 0;
                for (int depth = 0; depth <= lastDepth; depth++) {
                    difference |= word(member, depth) ^ word(other, depth);
                }
                return difference == 0;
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
        return BytePath.of(sorted.bytes(at, digestWords + PATH, (int) field(at, PATH_LENGTH)));
    }

    public byte[] digest(long at) {
        byte[] digest = new byte[tables[0].digestBytes()];
        for (int depth = 0; depth < digestWords; depth++) {
            BIG_ENDIAN_LONGS.set(
                    digest, Math.min(depth * Long.BYTES, digest.length - Long.BYTES), sorted.word(at, depth));
        }
        return digest;
    }

    private long field(long at, int field) {
        return sorted.word(at, digestWords + field);
    }

    @Override
    public void close() {
        members.close();
        order.close();
    }
}
