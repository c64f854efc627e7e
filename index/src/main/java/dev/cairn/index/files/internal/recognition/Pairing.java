package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.NameHash;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntToLongFunction;

/**
 * Pairs arrivals with lost items that show the same evidence, where each is the other's only candidate. Among lost
 * items that look alike, the names of the folders above them decide. If several arrivals fit one lost item, none is
 * paired.
 */
final class Pairing {
    /** The evidence of something that takes no part. */
    static final long NO_EVIDENCE = 0;

    private static final int SEVERAL = -1;

    private final ItemTree tree;
    private final ArrivalTable arrivals;
    private final PagePool pool;
    private final long seed = ThreadLocalRandom.current().nextLong();

    /** Hears of a pair. */
    interface Listener {
        void pair(int arrival, int lostItem);
    }

    Pairing(ItemTree tree, ArrivalTable arrivals, PagePool pool) {
        this.tree = tree;
        this.arrivals = arrivals;
        this.pool = pool;
    }

    /**
     * Finds the pairs.
     *
     * @param sameName whether the two must have the same name of their own
     */
    void run(IntToLongFunction ofArrival, IntToLongFunction ofLost, boolean sameName, Listener listener) {
        search(ofArrival, List.of(ofLost), sameName ? 1 : 0, true, (arrival, found) -> {
            if (lostItemOf(found) != SEVERAL && arrivalOf(found) != SEVERAL) {
                listener.pair(arrival, lostItemOf(found));
            } else {
                arrivals.mark(arrival, Flag.AMBIGUOUS);
            }
        });
    }

    /**
     * Finds each arrival that fits one lost namesake alone, however many other arrivals fit that too.
     *
     * @param ofLost a lost item fits if any of these gives the arrival's evidence
     */
    void findLikenesses(
            IntToLongFunction ofArrival, List<IntToLongFunction> ofLost, boolean byFolderNames, Listener listener) {
        search(ofArrival, ofLost, 1, byFolderNames, (arrival, found) -> {
            if (lostItemOf(found) != SEVERAL) {
                listener.pair(arrival, lostItemOf(found));
            }
        });
    }

    /** Hears of an arrival that some lost item fits, with the candidates of each side as {@link #both} packs them. */
    private interface Finding {
        void accept(int arrival, long candidates);
    }

    private void search(
            IntToLongFunction ofArrival,
            List<IntToLongFunction> ofLost,
            int firstNames,
            boolean byFolderNames,
            Finding finding) {
        BitSet open = new BitSet();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            open.set(arrival, ofArrival.applyAsLong(arrival) != NO_EVIDENCE);
        }
        for (int names = firstNames; !open.isEmpty(); names++) {
            SlotTable candidates = new SlotTable(pool);
            addArrivals(candidates, open, ofArrival, names);
            for (IntToLongFunction evidence : ofLost) {
                addLostItems(candidates, evidence, names);
            }
            for (int arrival = open.nextSetBit(0); arrival >= 0; arrival = open.nextSetBit(arrival + 1)) {
                long found = candidates.first(keyOfArrival(arrival, ofArrival.applyAsLong(arrival), names));
                if (lostItemOf(found) != NONE) {
                    finding.accept(arrival, found);
                }
                open.set(arrival, byFolderNames && lostItemOf(found) == SEVERAL && names <= depthOf(arrival));
            }
        }
    }

    private void addArrivals(SlotTable candidates, BitSet open, IntToLongFunction evidence, int names) {
        open.stream().forEach(arrival -> {
            long key = keyOfArrival(arrival, evidence.applyAsLong(arrival), names);
            long found = candidates.first(key);
            if (found == SlotTable.ABSENT) {
                candidates.add(key, both(arrival, NONE));
            } else {
                candidates.replace(key, found, both(SEVERAL, NONE));
            }
        });
    }

    private void addLostItems(SlotTable candidates, IntToLongFunction evidence, int names) {
        tree.lost.forEach(item -> {
            long shown = evidence.applyAsLong(item);
            if (shown != NO_EVIDENCE) {
                long key = mixItemNames(Hashing.mix(seed, shown), item, names);
                long found = candidates.first(key);
                if (found != SlotTable.ABSENT && lostItemOf(found) != item) {
                    candidates.replace(key, found, both(arrivalOf(found), lostItemOf(found) == NONE ? item : SEVERAL));
                }
            }
        });
    }

    private static long both(int arrival, int lostItem) {
        return (long) arrival << Integer.SIZE | Integer.toUnsignedLong(lostItem);
    }

    private static int arrivalOf(long both) {
        return (int) (both >> Integer.SIZE);
    }

    private static int lostItemOf(long both) {
        return (int) both;
    }

    /** A hash of the evidence and of the given number of names from the end of the arrival's path. */
    private long keyOfArrival(int arrival, long evidence, int names) {
        long key = Hashing.mix(seed, evidence);
        int step = arrival;
        for (int left = names; left > 0; left--) {
            key = NameHash.mix(key, arrivals.name(step));
            if (arrivals.get(step, Field.PARENT_ARRIVAL) == NONE) {
                return mixItemNames(key, arrivals.get(step, Field.PARENT_ITEM), left - 1);
            }
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
        }
        return key;
    }

    private long mixItemNames(long start, int item, int names) {
        long key = start;
        int step = item;
        for (int left = names; left > 0 && step != tree.root && step != tree.lost.nowhere; left--) {
            key = NameHash.mix(key, tree.name(step));
            step = tree.parent(step);
        }
        return key;
    }

    private int depthOf(int arrival) {
        int depth = 1;
        int step = arrival;
        for (; arrivals.get(step, Field.PARENT_ARRIVAL) != NONE; depth++) {
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
        }
        for (int item = arrivals.get(step, Field.PARENT_ITEM); item != NONE && item != tree.root; depth++) {
            item = tree.parent(item);
        }
        return depth;
    }
}
