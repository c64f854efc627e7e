package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;

/**
 * Tells whether a block of entries is the same in two snapshots, digests and details included, by comparing bytes without decoding
 * them. That pays because two snapshots of one tree are mostly the same. The indexes must rise from call to call.
 */
public final class UnchangedBlocks {
    public static final int ENTRIES = 32;

    private final SnapshotLayout left;
    private final SnapshotLayout right;
    private final Source leftSource;
    private final Source rightSource;
    private final PairedDetails details;
    private long leftRow;
    private long rightRow;

    public UnchangedBlocks(Source left, Source right, PairedDetails details) {
        this.left = left.layout();
        this.right = right.layout();
        this.leftSource = left;
        this.rightSource = right;
        this.details = details;
    }

    /**
     * Whether the blocks that begin at these indexes are known to be the same. After false they may still be, and must
     * be compared entry by entry.
     */
    public boolean areUnchangedAt(long leftIndex, long rightIndex) throws SnapshotFormatException {
        return leftIndex + ENTRIES < left.entryCount()
                && rightIndex + ENTRIES < right.entryCount()
                && haveSameEntries(leftIndex, rightIndex)
                && haveSameDigests(leftIndex, rightIndex)
                && !details.anyDiffer(leftIndex, rightIndex, ENTRIES);
    }

    private boolean haveSameEntries(long leftIndex, long rightIndex) throws SnapshotFormatException {
        long leftStart = left.lookup().entryOffset(leftIndex);
        long rightStart = right.lookup().entryOffset(rightIndex);
        long length = left.lookup().entryOffset(leftIndex + ENTRIES) - leftStart;
        return length >= Long.BYTES
                && length <= Integer.MAX_VALUE
                && length == right.lookup().entryOffset(rightIndex + ENTRIES) - rightStart
                && left.file().matches(leftStart, right.file(), rightStart, (int) length);
    }

    private boolean haveSameDigests(long leftIndex, long rightIndex) throws SnapshotFormatException {
        HashTable ours = left.hashes();
        HashTable theirs = right.hashes();
        if (ours == null || theirs == null || ours.algorithm() != theirs.algorithm()) {
            return true;
        }
        leftRow = ours.firstRowFrom(leftIndex, leftRow);
        rightRow = theirs.firstRowFrom(rightIndex, rightRow);
        for (; ; leftRow++, rightRow++) {
            long within = placeInBlock(ours, leftRow, leftIndex);
            if (within != placeInBlock(theirs, rightRow, rightIndex)) {
                return false;
            }
            if (within == ENTRIES) {
                return true;
            }
            if (!ours.matches(leftRow, theirs, rightRow)
                    || !leftSource.hasSoundDigest(leftRow)
                    || !rightSource.hasSoundDigest(rightRow)) {
                return false;
            }
        }
    }

    /** The position within the block of a row's entry, or {@link #ENTRIES} if it lies past the block. */
    private static long placeInBlock(HashTable table, long row, long firstIndex) throws SnapshotFormatException {
        return row < table.rowCount() ? Math.min(table.entryIndex(row) - firstIndex, ENTRIES) : ENTRIES;
    }
}
