package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Maps hashes of evidence to positive numbers, for the length of one scan. The table is off the heap, because it may
 * have an entry for every arrival.
 */
public final class EvidenceTable {
    private final SlotTable numbers;
    private final long seed = ThreadLocalRandom.current().nextLong();

    public EvidenceTable(PagePool pool) {
        this.numbers = new SlotTable(pool);
    }

    /** Returns {@link ItemTree#NONE} if the evidence has no number. */
    public int get(long evidence) {
        long found = numbers.first(Hashing.mix(seed, evidence));
        return found == SlotTable.ABSENT ? NONE : (int) found;
    }

    public void put(long evidence, int number) {
        long key = Hashing.mix(seed, evidence);
        long before = numbers.first(key);
        if (before == SlotTable.ABSENT) {
            numbers.add(key, number);
        } else {
            numbers.replace(key, before, number);
        }
    }

    /** Adds one to the number of some evidence, which then says how often it was seen. */
    public void count(long evidence) {
        put(evidence, get(evidence) + 1);
    }

    public boolean wasSeenSeveralTimes(long evidence) {
        return get(evidence) > 1;
    }
}
