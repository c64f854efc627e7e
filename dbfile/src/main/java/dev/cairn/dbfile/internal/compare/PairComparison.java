package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.ModeBits;
import org.jspecify.annotations.Nullable;

/** Compares the digests, link targets and owners of entries. What a side does not know is equal. For one thread. */
public final class PairComparison {
    final Source leftSource;
    final Source rightSource;

    // Both tables are null unless the snapshots have digests of one algorithm.
    final @Nullable HashTable leftTable;
    final @Nullable HashTable rightTable;

    private final @Nullable CompanionFile left;
    private final @Nullable CompanionFile right;
    private final boolean comparesTargets;
    private final boolean comparesOwners;
    private long undecidedCount;

    public PairComparison(Snapshot left, Snapshot right, boolean withOwners) {
        this.leftSource = new Source(left.inner());
        this.rightSource = new Source(right.inner());
        this.left = leftSource.companion();
        this.right = rightSource.companion();
        boolean haveOneAlgorithm = left.hashAlgorithm().equals(right.hashAlgorithm());
        this.leftTable = haveOneAlgorithm ? leftSource.layout().hashes() : null;
        this.rightTable = haveOneAlgorithm ? rightSource.layout().hashes() : null;
        this.comparesTargets = hasTargets(this.left) && hasTargets(this.right);
        this.comparesOwners = withOwners;
    }

    private static boolean hasTargets(@Nullable CompanionFile companion) {
        return companion != null && companion.header().targetBytes() > 0;
    }

    /** True only if both entries have sound digests, or both have known targets, and those differ. */
    public boolean contentsDiffer(EntryCursor leftEntry, EntryCursor rightEntry) throws FormatException {
        if (!ModeBits.isRegularFile(leftEntry.modeBits() | rightEntry.modeBits())) {
            return targetsDiffer(leftEntry.index(), rightEntry.index());
        }
        if (leftTable == null || rightTable == null) {
            return false;
        }
        long leftRow = leftEntry.hashRow(leftTable);
        long rightRow = rightEntry.hashRow(rightTable);
        if (leftSource.hasSoundDigest(leftRow) && rightSource.hasSoundDigest(rightRow)) {
            return !leftTable.matches(leftRow, rightTable, rightRow);
        }
        if (leftEntry.sizeBytes() == rightEntry.sizeBytes()) {
            undecidedCount++;
        }
        return false;
    }

    /** How many pairs of files with one size {@link #contentsDiffer} could not compare, for want of a sound digest. */
    public long undecidedCount() {
        return undecidedCount;
    }

    private boolean targetsDiffer(long leftIndex, long rightIndex) throws FormatException {
        if (!comparesTargets || left == null || right == null) {
            return false;
        }
        long ours = left.targetSpan(leftIndex);
        long theirs = ours == CompanionFile.NONE ? CompanionFile.NONE : right.targetSpan(rightIndex);
        return theirs != CompanionFile.NONE && !haveSameBytes(left, ours, right, theirs);
    }

    private static boolean haveSameBytes(CompanionFile left, long ours, CompanionFile right, long theirs) {
        int length = BlobSpan.length(ours);
        if (length != BlobSpan.length(theirs)) {
            return false;
        }
        // MappedFile.matches needs at least eight bytes, and a target may be shorter.
        for (int i = 0; i < length; i++) {
            if (left.file().u8(BlobSpan.start(ours) + i) != right.file().u8(BlobSpan.start(theirs) + i)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the owner or the group differs. It is always false unless owners were asked for. */
    public boolean ownersDiffer(long leftIndex, long rightIndex) {
        return comparesOwners
                && left != null
                && right != null
                && left.isKnown(leftIndex)
                && right.isKnown(rightIndex)
                && (left.ownerId(leftIndex) != right.ownerId(rightIndex)
                        || left.groupId(leftIndex) != right.groupId(rightIndex));
    }

    /** Whether the targets or the owners differ in any of some consecutive pairs. */
    boolean anyDetailsDiffer(long leftIndex, long rightIndex, int count) throws FormatException {
        for (int i = 0; (comparesTargets || comparesOwners) && i < count; i++) {
            if (targetsDiffer(leftIndex + i, rightIndex + i) || ownersDiffer(leftIndex + i, rightIndex + i)) {
                return true;
            }
        }
        return false;
    }
}
