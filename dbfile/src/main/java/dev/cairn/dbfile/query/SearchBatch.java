package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.search.Blocks;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Tests the entries of some blocks, on whichever thread runs it first. A <i>finding</i> is the index of a match, the
 * complement of the index of an entry that could not be tested, or {@link #DAMAGED_BLOCK}.
 */
final class SearchBatch implements Runnable {
    static final long DAMAGED_BLOCK = Long.MIN_VALUE;

    private final Snapshot snapshot;
    private final Criterion criterion;
    private final int segment;
    private final int[] blocks;
    private final IntPredicate isSound;

    private final AtomicBoolean claimed = new AtomicBoolean();
    private final CompletableFuture<@Nullable Throwable> outcome = new CompletableFuture<>();
    private long[] findings = new long[Blocks.ENTRIES];
    private int count;

    SearchBatch(Snapshot snapshot, Criterion criterion, int segment, int[] blocks, IntPredicate isSound) {
        this.snapshot = snapshot;
        this.criterion = criterion;
        this.segment = segment;
        this.blocks = blocks;
        this.isSound = isSound;
    }

    static long indexOf(long finding) {
        return finding >= 0 ? finding : ~finding;
    }

    int blockCount() {
        return blocks.length;
    }

    /** Returns at once if another thread has begun it. */
    @Override
    public void run() {
        if (claimed.compareAndSet(false, true)) {
            try {
                searchBlocks();
                outcome.complete(null);
            } catch (RuntimeException | Error failure) {
                outcome.complete(failure);
            }
        }
    }

    private void searchBlocks() {
        EntryCursor entry = snapshot.cursor();
        for (int block : blocks) {
            if (isSound.test(block)) {
                long first = Blocks.firstEntry(segment, block);
                searchEntries(entry, first, (int) (Blocks.end(first, snapshot.entryCount()) - first));
            } else {
                add(DAMAGED_BLOCK);
            }
        }
    }

    private void searchEntries(EntryCursor entry, long first, int entryCount) {
        for (int i = 0; i < entryCount; i++) {
            try {
                entry.moveTo(first + i);
                if (criterion.test(entry)) {
                    add(first + i);
                }
            } catch (SnapshotFormatException thrownAgainForTheReader) {
                add(~(first + i));
            }
        }
    }

    private void add(long finding) {
        if (count == findings.length) {
            findings = Arrays.copyOf(findings, 2 * count);
        }
        findings[count++] = finding;
    }

    boolean isDone() {
        return outcome.isDone();
    }

    /** Waits for a batch that some thread has begun, and returns its findings. An interrupt does not end the wait. */
    long[] await() {
        Throwable failure = outcome.join();
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure instanceof Error error) {
            throw error;
        }
        return Arrays.copyOf(findings, count);
    }
}
