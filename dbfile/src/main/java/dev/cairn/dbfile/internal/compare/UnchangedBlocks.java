package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;

/**
 * Compares blocks of entries, with their digests and details, without decoding them. That pays because two snapshots of
 * one tree are mostly the same. The indexes must rise from call to call.
 */
final class UnchangedBlocks {
    static final int ENTRIES = 32;

    private final SnapshotLayout left;
    private final SnapshotLayout right;
    private final PairComparison comparison;
    private long leftRow;
    private long rightRow;

    UnchangedBlocks(PairComparison comparison) {
        this.left = comparison.leftSource.layout();
        this.right = comparison.rightSource.layout();
        this.comparison = comparison;
    }

    /** Whether the blocks at these indexes are known to be the same. If not, compare them entry by entry. */
    boolean areUnchangedAt(long leftIndex, long rightIndex) throws FormatException {
        return leftIndex + ENTRIES < left.entryCount()
                && rightIndex + ENTRIES < right.entryCount()
                && haveSameEntries(leftIndex, rightIndex)
                && haveSameDigests(leftIndex, rightIndex)
                && !comparison.anyDetailsDiffer(leftIndex, rightIndex, ENTRIES);
    }

    private boolean haveSameEntries(long leftIndex, long rightIndex) throws FormatException {
        long leftStart = left.lookup().entryOffset(leftIndex);
        long rightStart = right.lookup().entryOffset(rightIndex);
        long length = left.lookup().entryOffset(leftIndex + ENTRIES) - leftStart;
        return length >= Long.BYTES
                && length <= Integer.MAX_VALUE
                && length == right.lookup().entryOffset(rightIndex + ENTRIES) - rightStart
                && left.file().matches(leftStart, right.file(), rightStart, (int) length);
    }

    private boolean haveSameDigests(long leftIndex, long rightIndex) throws FormatException {
        HashTable ours = comparison.leftTable;
        HashTable theirs = comparison.rightTable;
        if (ours == null || theirs == null) {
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
                    || !comparison.leftSource.hasSoundDigest(leftRow)
                    || !comparison.rightSource.hasSoundDigest(rightRow)) {
                return false;
            }
        }
    }

    /** The position within the block of a row's entry, or {@link #ENTRIES} if it lies past the block. */
    private static long placeInBlock(HashTable table, long row, long firstIndex) throws FormatException {
        return row < table.rowCount() ? Math.min(table.entryIndex(row) - firstIndex, ENTRIES) : ENTRIES;
    }
}
