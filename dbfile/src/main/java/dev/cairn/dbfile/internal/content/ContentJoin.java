package dev.cairn.dbfile.internal.content;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.ParallelRanges;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/** Finds the files of a source whose digest and size a backup has too. It uses the common fork-join pool. */
public final class ContentJoin {
    private static final long ROWS_PER_TASK = 16 * 1024;

    /** The hash's seed is random, so that nobody can craft digests that crowd into one run of slots. */
    private final long seed = ThreadLocalRandom.current().nextLong();

    private final Source source;
    private final Source backup;
    private final BitArray held;

    private ContentJoin(Source source, Source backup, BitArray held) {
        this.source = source;
        this.backup = backup;
        this.held = held;
    }

    /**
     * Sets the bit in {@code held}, a {@linkplain BitArray#shared shared} array, of each source entry whose content the
     * backup has. Both must have digests of one algorithm. Returns how many files of both have a sound digest.
     */
    public static long markHeld(Source source, Source backup, BitArray held) throws FormatException {
        ContentJoin join = new ContentJoin(source, backup, held);
        try {
            return join.byHashing();
        } catch (FormatException rowLeadsToNoFile) {
            // Hashing follows every row to its entry, but damage to a row whose digest no other has cannot change the
            // answer. Sorting follows only the rows that may repeat, and throws for the first of those that is damaged.
            held.clear();
            return join.bySorting();
        }
    }

    private long byHashing() throws FormatException {
        try (ContentSet contents = new ContentSet(backup.hashTable())) {
            long backupCount = forEachBatch(backup, contents::addAll);
            return backupCount + forEachBatch(source, files -> mark(files, contents.containsEach(files)));
        }
    }

    /** Returns the number of files in all the batches. */
    private long forEachBatch(Source side, Consumer<ContentBatch> action) throws FormatException {
        return ParallelRanges.sum(0, side.hashTable().rowCount(), ROWS_PER_TASK, (from, to) -> {
            ContentBatch files = new ContentBatch(side, seed);
            long count = 0;
            for (long row = from; row < to; row += ContentBatch.MAX_ROWS) {
                files.read(row, to);
                action.accept(files);
                count += files.count;
            }
            return count;
        });
    }

    private void mark(ContentBatch files, boolean[] isHeld) {
        long[] indexes = new long[files.count];
        int count = 0;
        for (int file = 0; file < files.count; file++) {
            if (isHeld[file]) {
                indexes[count++] = files.entryIndexes[file];
            }
        }
        held.setAtomically(indexes, count);
    }

    private long bySorting() throws FormatException {
        try (DigestGroups groups = new DigestGroups(List.of(source, backup))) {
            groups.addRepeated();
            groups.sortByContent();
            for (long from = 0, to; from < groups.size(); from = to) {
                to = groups.groupEnd(from);
                for (long at = from; groups.source(to - 1) == 1 && groups.source(at) == 0; at++) {
                    held.set(groups.entryIndex(at));
                }
            }
            return groups.hashedCount();
        }
    }
}
