package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A positive number for each hash of some evidence, for the length of one scan. It is off the heap, because it may have an
 * entry for every arrival.
 */
final class EvidenceTable {
    private final SlotTable numbers;
    private final long seed = ThreadLocalRandom.current().nextLong();

    EvidenceTable(PagePool pool) {
        this.numbers = new SlotTable(pool);
    }

    /** Returns {@link ItemCells#NONE} if the evidence has no number. */
    int get(long evidence) {
        long found = numbers.first(Hashing.mix(seed, evidence));
        return found == SlotTable.ABSENT ? NONE : (int) found;
    }

    void put(long evidence, int number) {
        long key = Hashing.mix(seed, evidence);
        long before = numbers.first(key);
        if (before == SlotTable.ABSENT) {
            numbers.add(key, number);
        } else {
            numbers.replace(key, before, number);
        }
    }

    /** For a table whose numbers say how often the evidence was seen. */
    void count(long evidence) {
        put(evidence, get(evidence) + 1);
    }

    boolean wasSeenSeveralTimes(long evidence) {
        return get(evidence) > 1;
    }
}
