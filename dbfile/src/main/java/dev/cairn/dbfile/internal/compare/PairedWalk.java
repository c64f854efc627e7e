package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.FormatException;
import org.jspecify.annotations.Nullable;

/** Steps through two snapshots together, in walk order, pairing the entries that have the same path. */
public final class PairedWalk {
    private final EntryCursor left;
    private final EntryCursor right;
    private boolean leftRemains;
    private boolean rightRemains;
    private int order;
    private boolean identical;
    private @Nullable UnchangedBlocks blocks;
    private long nextBlockIndex;

    /** A walk that never {@linkplain #skipUnchanged skips} a pair of links with different targets. */
    public PairedWalk(Snapshot left, Snapshot right) throws FormatException {
        this(left, right, new PairComparison(left, right, false));
    }

    /** A walk that never skips a pair in which the comparison would find a difference. */
    public PairedWalk(Snapshot left, Snapshot right, PairComparison comparison) throws FormatException {
        this(left.subtree(BytePath.ROOT), right.subtree(BytePath.ROOT));
        // A walk meets whole blocks only in files that are stored in walk order.
        if (left.inner().indexes().walkOrder().isAsStored()
                && right.inner().indexes().walkOrder().isAsStored()) {
            blocks = new UnchangedBlocks(comparison);
        }
    }

    /** Pairs the entries of two cursors, each of which must go in walk order. */
    public PairedWalk(EntryCursor left, EntryCursor right) {
        this.left = left;
        this.right = right;
    }

    /** Moves to the next path that either side has. */
    public boolean next() throws FormatException {
        leftRemains = hasLeft() ? left.next() : leftRemains;
        rightRemains = hasRight() ? right.next() : rightRemains;
        identical = leftRemains && rightRemains && left.isIdenticalTo(right);
        if (identical) {
            order = 0;
        } else if (leftRemains && rightRemains) {
            order = left.sharedPath().compare(right.sharedPath());
        } else {
            order = leftRemains ? -1 : 1;
        }
        return leftRemains || rightRemains;
    }

    /**
     * Passes over some following pairs that agree in every byte, digest and detail that can be compared, and returns
     * their number. Call {@link #next} before reading either cursor again.
     */
    public long skipUnchanged() throws FormatException {
        if (blocks == null || !identical || left.index() < nextBlockIndex) {
            return 0;
        }
        long skipped = 0;
        while (blocks.areUnchangedAt(left.index() + skipped + 1, right.index() + skipped + 1)) {
            skipped += UnchangedBlocks.ENTRIES;
        }
        left.moveTo(left.index() + skipped);
        right.moveTo(right.index() + skipped);
        nextBlockIndex = left.index() + UnchangedBlocks.ENTRIES;
        return skipped;
    }

    /** Whether the pair agrees in every stored byte, as most do. Their digests may still differ. */
    public boolean areIdentical() {
        return identical;
    }

    public boolean hasLeft() {
        return order <= 0;
    }

    public boolean hasRight() {
        return order >= 0;
    }

    public EntryCursor left() {
        return left;
    }

    public EntryCursor right() {
        return right;
    }
}
