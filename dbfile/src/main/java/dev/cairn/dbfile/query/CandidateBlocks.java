package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.index.SnapshotIndexes;
import dev.cairn.dbfile.internal.search.Blocks;
import dev.cairn.dbfile.internal.search.IndexedSegment;
import dev.cairn.dbfile.internal.search.SearchIndex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The blocks that no index rules out for one search. One thread takes the batches, and any may run them. */
final class CandidateBlocks {
    private final Snapshot snapshot;
    private final SnapshotIndexes indexes;
    private final Criterion criterion;
    private final @Nullable SearchIndex index;

    private final BitSet blocks = new BitSet();
    private int segment = -1;
    private int nextBlock = -1;

    private volatile @Nullable FormatException damage;

    CandidateBlocks(Snapshot snapshot, Criterion criterion) {
        this.snapshot = snapshot;
        this.criterion = criterion;
        this.indexes = snapshot.inner().indexes();
        this.index = indexes.searchIndex();
    }

    boolean areVerified() {
        return index != null;
    }

    /** The next few blocks, all from one segment, or null after the last. */
    @Nullable
    SearchBatch nextBatch(int maxBlocks) {
        while (nextBlock < 0) {
            if (segment + 1 == Blocks.segmentCount(snapshot.entryCount())) {
                return null;
            }
            select(segment + 1);
        }
        int[] taken = new int[maxBlocks];
        int count = 0;
        for (; nextBlock >= 0 && count < maxBlocks; nextBlock = blocks.nextSetBit(nextBlock + 1)) {
            taken[count++] = nextBlock;
        }
        return new SearchBatch(snapshot, criterion, segment, Arrays.copyOf(taken, count), verifierOf(segment));
    }

    private void select(int number) {
        blocks.clear();
        blocks.set(0, Blocks.countIn(number, snapshot.entryCount()));
        if (index != null) {
            index.segment(number).narrow(blocks, criterion.blockFilter());
        }
        segment = number;
        nextBlock = blocks.nextSetBit(0);
    }

    private IntPredicate verifierOf(int number) {
        if (index == null) {
            return _ -> true;
        }
        IndexedSegment indexed = index.segment(number);
        return block -> indexed.vouchesFor(block) || isWholeSnapshotSound();
    }

    /** When a block does not match its checksum in the index, the snapshot's own checksum tells which is damaged. */
    private synchronized boolean isWholeSnapshotSound() {
        if (damage == null) {
            try {
                indexes.verifyChecksumOnce();
            } catch (FormatException failure) {
                damage = failure;
            }
        }
        return damage == null;
    }

    /** The snapshot's damage, once a batch has reported a damaged block. */
    FormatException damage() {
        return Objects.requireNonNull(damage);
    }
}
