package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.index.EntrySequence;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ForkJoinPool;

/** The entries that meet a criterion, in file order. One thread reads them, and the common pool works ahead. */
final class Matches implements EntrySequence {
    /** Batches begin small, so that a search which stops at an early match costs next to nothing. */
    private static final int FIRST_BATCH_BLOCKS = 4;

    private static final int FULL_BATCH_BLOCKS = 512;
    private static final int BATCHES_AHEAD = Math.min(4 * (ForkJoinPool.getCommonPoolParallelism() + 1), 64);

    private final Criterion criterion;
    private final CandidateBlocks candidates;
    private final EntryCursor probe;
    private final Deque<SearchBatch> ahead = new ArrayDeque<>();

    private int batchBlocks = FIRST_BATCH_BLOCKS;
    private long[] findings = {};
    private int position;

    Matches(Snapshot snapshot, Criterion criterion) {
        this.criterion = criterion;
        this.probe = snapshot.cursor();
        this.candidates = new CandidateBlocks(snapshot, criterion);
    }

    /** Whether every entry is verified before it is tested, so that the search may go on after it has met damage. */
    boolean isVerified() {
        return candidates.areVerified();
    }

    @Override
    public long next() throws FormatException {
        while (true) {
            if (position < findings.length) {
                long finding = findings[position++];
                if (finding >= 0 || holdsOnSecondLook(finding)) {
                    return SearchBatch.indexOf(finding);
                }
            } else if (!takeNextBatch()) {
                return END;
            }
        }
    }

    /** Damage is thrown here, on the reader's thread and at its place among the results. */
    private boolean holdsOnSecondLook(long finding) throws FormatException {
        if (finding == SearchBatch.DAMAGED_BLOCK) {
            throw candidates.damage();
        }
        probe.moveTo(SearchBatch.indexOf(finding));
        return criterion.test(probe);
    }

    private boolean takeNextBatch() {
        int wanted = batchBlocks < FULL_BATCH_BLOCKS ? 1 : BATCHES_AHEAD;
        while (ahead.size() < wanted) {
            SearchBatch batch = candidates.nextBatch(batchBlocks);
            if (batch == null) {
                break;
            }
            if (!ahead.isEmpty() && batch.blockCount() > FIRST_BATCH_BLOCKS) {
                ForkJoinPool.commonPool().execute(batch);
            }
            ahead.add(batch);
            batchBlocks = Math.clamp(2L * batch.blockCount(), batchBlocks, FULL_BATCH_BLOCKS);
        }
        SearchBatch first = ahead.peek();
        if (first == null) {
            return false;
        }
        // This thread takes whatever the pool has not begun, so a busy pool cannot hold a search up.
        for (SearchBatch batch : ahead) {
            if (!first.isDone()) {
                batch.run();
            }
        }
        findings = first.await();
        position = 0;
        ahead.remove();
        return true;
    }
}
