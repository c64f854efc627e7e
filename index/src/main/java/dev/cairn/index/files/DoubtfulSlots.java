package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.util.concurrent.ThreadLocalRandom;

/**
 * For the scan after a rebuild. If several files of one name have lost their records, nothing says which had which slot,
 * and to deal the slots out again could swap them. So as many free slots as there are such files are marked as lost.
 * The files themselves get slots far above those, since deletions may have left gaps between the old ones.
 */
final class DoubtfulSlots {
    private static final long ONE = 1;
    private static final long SEVERAL = 2;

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
        SlotTable unknownByName = new SlotTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            long name = ItemKeys.mix(seed, arrivals.name(arrival));
            if (isUnknown(arrivals, arrival) && unknownByName.first(name) == SlotTable.ABSENT) {
                unknownByName.add(name, ONE);
            } else if (isUnknown(arrivals, arrival)) {
                unknownByName.replace(name, unknownByName.first(name), SEVERAL);
            }
        }
        // Where the search for each name's next free slot goes on.
        SlotTable nextSlots = new SlotTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            byte[] name = arrivals.name(arrival);
            long key = ItemKeys.mix(seed, name);
            if (isUnknown(arrivals, arrival) && unknownByName.first(key) == SEVERAL) {
                arrivals.mark(arrival, Flag.SLOT_UNKNOWN);
                long from = nextSlots.first(key);
                int slot = (int) from;
                while (database.tree.findPresentOrLost(new ItemId(name, slot)) != NONE) {
                    slot++;
                }
                database.log.apply(IdRecord.reserve(new ItemId(name, slot), arrivals.is(arrival, Flag.DIRECTORY)));
                if (from == SlotTable.ABSENT) {
                    nextSlots.add(key, slot + 1L);
                } else {
                    nextSlots.replace(key, from, slot + 1L);
                }
            }
        }
    }

    private static boolean isUnknown(Arrivals arrivals, int arrival) {
        return arrivals.get(arrival, Field.PREDECESSOR) == NONE;
    }
}
