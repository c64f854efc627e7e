package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SparseReads;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.OptionalLong;
import java.util.function.LongPredicate;

/** The mapped search part of a snapshot's index. Where it is damaged it narrows nothing. Safe for many threads. */
public final class SearchIndex {
    private final SnapshotLayout layout;
    private final MemorySegment pages;
    private final long streamBytes;
    private final SearchStamp stamp;
    private final SparseReads reads;

    private volatile boolean digestsDiffer;

    public SearchIndex(
            SnapshotLayout layout,
            MemorySegment pages,
            long streamBytes,
            SearchStamp stamp,
            boolean hasCompanion,
            SparseReads reads) {
        this.layout = layout;
        this.pages = pages;
        // Paths are shown under the origin's root, so with a changed origin the index must confirm no block.
        this.streamBytes = stamp.matchesOrigin(layout) ? streamBytes : 0;
        this.stamp = stamp;
        this.reads = reads;
        // A companion that is newer than the index may reveal damage in digests that the index took for sound.
        this.digestsDiffer = hasCompanion && !stamp.hadCompanion();
    }

    /** A reader of one segment, for one thread. */
    public IndexedSegment segment(int number) {
        PageReader reader = new PageReader(pages, streamBytes, stamp.seed(layout), reads);
        long offsetAt = streamBytes - (long) (Blocks.segmentCount(layout.entryCount()) - number) * Long.BYTES;
        return new IndexedSegment(this, number, reader, offsetAt, new BlockChecksums(layout, reads));
    }

    /**
     * Counts the rows that pass a test, among those near the digests that were pending or damaged when the index was
     * written. The result is empty if the index cannot tell where to look.
     */
    public OptionalLong countUnsoundDigests(LongPredicate isCounted) {
        HashTable hashes = layout.hashes();
        if (hashes == null || !hasCurrentDigests()) {
            return OptionalLong.empty();
        }
        try {
            long count = 0;
            for (int number = 0; number < Blocks.segmentCount(layout.entryCount()); number++) {
                count += countUnsoundDigests(segment(number), isCounted);
            }
            return OptionalLong.of(count);
        } catch (DamagedIndexException damage) {
            return OptionalLong.empty();
        }
    }

    private static long countUnsoundDigests(IndexedSegment segment, LongPredicate isCounted)
            throws DamagedIndexException {
        long count = 0;
        BitSet blocks = segment.list(Slots.UNSOUND_DIGESTS);
        for (int block = blocks.nextSetBit(0); block >= 0; block = blocks.nextSetBit(block + 1)) {
            BlockSummary summary = segment.summary(block);
            for (int i = 0; i < summary.rowCount(); i++) {
                count += isCounted.test(summary.firstRow() + i) ? 1 : 0;
            }
        }
        return count;
    }

    SnapshotLayout layout() {
        return layout;
    }

    /** Whether nothing shows a changed digest. It asks the file system each time, as a writer may be at work. */
    public boolean hasCurrentDigests() {
        return !digestsDiffer && stamp.matchesTime(layout);
    }

    void distrustDigests() {
        digestsDiffer = true;
    }

    boolean foldsAsThisJavaDoes() {
        return stamp.javaVersion() == Runtime.version().feature();
    }
}
