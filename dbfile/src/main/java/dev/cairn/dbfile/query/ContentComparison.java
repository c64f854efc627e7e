package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.ModeBits;
import org.jspecify.annotations.Nullable;

/** Compares the digests of paired files, and counts the pairs that a pending digest left in doubt. */
final class ContentComparison {
    private final @Nullable HashTable leftTable;
    private final @Nullable HashTable rightTable;
    private long undecidedCount;

    ContentComparison(Snapshot left, Snapshot right) {
        boolean possible = left.hashAlgorithm().equals(right.hashAlgorithm());
        leftTable = possible ? SnapshotAccess.layout(left).hashes() : null;
        rightTable = possible ? SnapshotAccess.layout(right).hashes() : null;
    }

    /** True only if both have digests, and they differ. */
    boolean differ(EntryCursor left, EntryCursor right) throws SnapshotFormatException {
        if (leftTable == null || rightTable == null || !ModeBits.isRegularFile(left.modeBits() | right.modeBits())) {
            return false;
        }
        long leftRow = SnapshotAccess.row(left, leftTable);
        long rightRow = SnapshotAccess.row(right, rightTable);
        if (!leftTable.isPending(leftRow) && !rightTable.isPending(rightRow)) {
            return !leftTable.matches(leftRow, rightTable, rightRow);
        }
        if (left.sizeBytes() == right.sizeBytes()) {
            undecidedCount++;
        }
        return false;
    }

    long undecidedCount() {
        return undecidedCount;
    }
}
