package dev.cairn.dbfile.internal.content;

import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.RepeatFinder;
import java.util.List;

/** Finds the hash rows of some snapshots whose sound digest may occur more than once among them. For one thread. */
final class RepeatedRows {
    private static final int BATCH_ROWS = 1024;

    private final long[] firstWords = new long[BATCH_ROWS];
    private long hashedCount;

    /** A bit for each row of all the tables in turn, set if its digest may repeat. The caller closes the result. */
    BitArray find(List<Source> sources) {
        long rowCount = sources.stream()
                .mapToLong(source -> source.hashTable().rowCount())
                .sum();
        try (RepeatFinder finder = new RepeatFinder(rowCount)) {
            long first = 0;
            for (Source source : sources) {
                HashTable table = source.hashTable();
                for (long row = 0; row < table.rowCount(); row += BATCH_ROWS) {
                    int count = (int) Math.min(BATCH_ROWS, table.rowCount() - row);
                    readFirstWords(table, row, count);
                    offer(source, row, count, finder, first);
                }
                first += table.rowCount();
            }
            return finder.findRepeats();
        }
    }

    /** Reads in a loop of its own, because writing to the finder would keep the cache misses from overlapping. */
    private void readFirstWords(HashTable table, long from, int count) {
        for (int i = 0; i < count; i++) {
            firstWords[i] = table.word(from + i, 0);
        }
    }

    private void offer(Source source, long from, int count, RepeatFinder finder, long first) {
        // Without a companion, the only digest that is not sound is a pending one, which is all zeros.
        boolean mayBeDamaged = source.companion() != null;
        for (int i = 0; i < count; i++) {
            if ((firstWords[i] != 0 && !mayBeDamaged) || source.hasSoundDigest(from + i)) {
                finder.add(firstWords[i], first + from + i);
                hashedCount++;
            }
        }
    }

    /** How many rows have a sound digest, repeated or not. */
    long hashedCount() {
        return hashedCount;
    }
}
