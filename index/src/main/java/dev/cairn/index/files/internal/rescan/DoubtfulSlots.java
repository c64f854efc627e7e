package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import dev.cairn.index.internal.table.PagePool;
import java.util.concurrent.ThreadLocalRandom;

/**
 * For the scan after a rebuild. If several files of one name have lost their records, nothing says which had which slot,
 * and to deal the slots out again could swap them. So as many free slots as there are such files are marked as lost.
 * The files themselves get slots far above those, since deletions may have left gaps between the old ones.
 */
final class DoubtfulSlots {
    private static final int FAR_SLOTS = 1_000_000_000;

    private DoubtfulSlots() {}

    /** A free ID that no earlier item is likely to have had, not even one that an earlier rebuild gave its slot. */
    static ItemId farId(ItemTree tree, byte[] name) {
        ItemId id;
        do {
            id = new ItemId(name, ThreadLocalRandom.current().nextInt(FAR_SLOTS, 2 * FAR_SLOTS));
        } while (tree.findPresentOrLost(id) != NONE);
        return id;
    }

    static void reserve(OpenDatabase database, Arrivals arrivals, PagePool pool) {
        long seed = ThreadLocalRandom.current().nextLong();
        EvidenceTable unknownByName = new EvidenceTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            if (isUnknown(arrivals, arrival)) {
                unknownByName.count(ItemKeys.mix(seed, arrivals.name(arrival)));
            }
        }
        // Where the search for each name's next free slot goes on.
        EvidenceTable nextSlots = new EvidenceTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            byte[] name = arrivals.name(arrival);
            long key = ItemKeys.mix(seed, name);
            if (isUnknown(arrivals, arrival) && unknownByName.wasSeenSeveralTimes(key)) {
                arrivals.mark(arrival, Flag.SLOT_UNKNOWN);
                int slot = nextSlots.get(key);
                while (database.tree.findPresentOrLost(new ItemId(name, slot)) != NONE) {
                    slot++;
                }
                database.log.apply(IdRecord.reserve(new ItemId(name, slot), arrivals.is(arrival, Flag.DIRECTORY)));
                nextSlots.put(key, slot + 1);
            }
        }
    }

    private static boolean isUnknown(Arrivals arrivals, int arrival) {
        return arrivals.get(arrival, Field.PREDECESSOR) == NONE;
    }
}
