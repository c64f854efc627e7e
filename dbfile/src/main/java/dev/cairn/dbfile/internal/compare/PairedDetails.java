package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.FormatException;
import org.jspecify.annotations.Nullable;

/** Compares what two companions say of a pair of entries. A detail that either companion lacks counts as equal. */
public final class PairedDetails {
    private final @Nullable CompanionFile left;
    private final @Nullable CompanionFile right;
    private final boolean comparesTargets;
    private final boolean comparesOwners;

    public PairedDetails(Source left, Source right, boolean withOwners) {
        this.left = left.companion();
        this.right = right.companion();
        this.comparesTargets = hasTargets(this.left) && hasTargets(this.right);
        this.comparesOwners = withOwners;
    }

    private static boolean hasTargets(@Nullable CompanionFile companion) {
        return companion != null && companion.header().targetBytes() > 0;
    }

    public boolean targetsDiffer(long leftIndex, long rightIndex) throws FormatException {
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

    boolean anyDiffer(long leftIndex, long rightIndex, int count) throws FormatException {
        for (int i = 0; (comparesTargets || comparesOwners) && i < count; i++) {
            if (targetsDiffer(leftIndex + i, rightIndex + i) || ownersDiffer(leftIndex + i, rightIndex + i)) {
                return true;
            }
        }
        return false;
    }
}
