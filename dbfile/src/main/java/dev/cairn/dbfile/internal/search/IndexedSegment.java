package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.search.Slots.Family;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link SearchIndex} says of one segment. For one thread. */
public final class IndexedSegment {
    private static final long UNREAD = -1;

    private final SearchIndex index;
    private final SnapshotLayout layout;
    private final int number;
    private final int blockCount;
    private final Slots slots;
    private final PageReader reader;
    private final long offsetAt;
    private final BlockChecksums checksums;

    private long offset = UNREAD;
    private @Nullable Boolean hasCurrentDigests;

    /** @param offsetAt the position in the stream at which the segment's offset is stored */
    IndexedSegment(SearchIndex index, int number, PageReader reader, long offsetAt, BlockChecksums checksums) {
        this.index = index;
        this.layout = index.layout();
        this.number = number;
        this.blockCount = Blocks.countIn(number, layout.entryCount());
        this.slots = new Slots(blockCount);
        this.reader = reader;
        this.offsetAt = offsetAt;
        this.checksums = checksums;
    }

    /** Clears the blocks that a filter rules out. If the index is damaged, it may clear fewer. */
    public void narrow(BitSet candidates, BlockFilter filter) {
        try {
            filter.narrow(candidates, this);
        } catch (DamagedIndexException damage) {
            // Sound pages ruled out the blocks cleared so far, but the digests may not have been compared yet.
            index.distrustDigests();
        }
    }

    /** Whether a block's entries are the bytes that were indexed. If not, either file may be the damaged one. */
    public boolean vouchesFor(int block) {
        try {
            BlockSummary summary = summary(block);
            long firstEntry = Blocks.firstEntry(number, block);
            return liesWithinEntries(summary)
                    && summary.checksum()
                            == checksums.ofEntries(firstEntry, summary.entriesOffset(), summary.entriesBytes());
        } catch (DamagedIndexException damage) {
            return false;
        }
    }

    private boolean liesWithinEntries(BlockSummary summary) {
        return summary.entriesBytes() > 0
                && summary.entriesOffset() >= layout.header().entriesOffset()
                && summary.entriesOffset() <= layout.header().lookupOffset() - summary.entriesBytes();
    }

    BlockSummary summary(int block) throws DamagedIndexException {
        BlockSummary summary = BlockSummary.read(read((long) block * BlockSummary.BYTES, BlockSummary.BYTES));
        long rowsEnd = summary.firstRow() + summary.rowCount();
        if (summary.rowCount() < 0 || rowsEnd > layout.header().fileCount()) {
            throw new DamagedIndexException("block " + block + " has rows up to " + rowsEnd);
        }
        return summary;
    }

    BitSet list(Family family, int key) throws DamagedIndexException {
        return list(slots.of(family, key));
    }

    BitSet list(int slot) throws DamagedIndexException {
        long startsAt = (long) blockCount * BlockSummary.BYTES;
        long listsAt = startsAt + (slots.count() + 1L) * Integer.BYTES;
        ByteBuffer bounds = read(startsAt + (long) slot * Integer.BYTES, 2 * Integer.BYTES);
        int start = bounds.getInt();
        int length = bounds.getInt() - start;
        if (length < 0 || length > PostingLists.bitmapBytes(blockCount)) {
            throw new DamagedIndexException("list " + slot + " has " + length + " bytes");
        }
        return PostingLists.decode(reader.read(offset + listsAt + start, length), blockCount);
    }

    private ByteBuffer read(long within, int length) throws DamagedIndexException {
        if (offset == UNREAD) {
            offset = Pages.littleEndian(reader.read(offsetAt, Long.BYTES)).getLong();
        }
        return Pages.littleEndian(reader.read(offset + within, length));
    }

    /** The blocks whose names this release of Java may fold differently from the one that indexed them. */
    BitSet differentlyFolded() throws DamagedIndexException {
        return index.foldsAsThisJavaDoes() ? new BitSet() : list(Slots.BEYOND_ASCII);
    }

    boolean hasCurrentDigests() {
        if (hasCurrentDigests == null) {
            hasCurrentDigests = index.hasCurrentDigests();
        }
        return hasCurrentDigests;
    }

    /** Compares some blocks' digests with the index. If any differs, its lists of digests are no longer used. */
    boolean vouchesForDigests(BitSet blocks) throws DamagedIndexException {
        HashTable hashes = layout.hashes();
        for (int block = blocks.nextSetBit(0); hashes != null && block >= 0; block = blocks.nextSetBit(block + 1)) {
            BlockSummary summary = summary(block);
            if (summary.rowsChecksum() != checksums.ofRows(hashes, summary.firstRow(), summary.rowCount())) {
                index.distrustDigests();
                hasCurrentDigests = false;
                return false;
            }
        }
        return true;
    }
}
