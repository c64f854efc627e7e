package dev.cairn.index.objects;

import java.util.BitSet;
import java.util.Objects;

/** What became of each change of a {@link CommitBatch}. It is immutable. */
public final class BatchResult {
    private final int size;
    private final BitSet won;

    BatchResult(int size, BitSet won) {
        this.size = size;
        this.won = won;
    }

    /** How many changes the batch had. */
    public int size() {
        return size;
    }

    /**
     * What the call of the same name on {@link IndexDb} would have returned for a change: false if the store had
     * something newer.
     *
     * @param index of the change, in the order in which they were added
     */
    public boolean won(int index) {
        return won.get(Objects.checkIndex(index, size));
    }

    /** How many changes {@linkplain #won won}. */
    public int wonCount() {
        return won.cardinality();
    }

    @Override
    public String toString() {
        return wonCount() + " of " + size + " won";
    }
}
