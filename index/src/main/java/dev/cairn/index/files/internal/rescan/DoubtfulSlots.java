package dev.cairn.index.files.internal.rescan;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.recognition.ArrivalTable;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Mark;
import dev.cairn.index.files.internal.recognition.EvidenceTable;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.NameHash;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.internal.table.PagePool;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Keeps the scan after a rebuild from swapping IDs. If several files of one name have lost their records, nothing says
 * which had which slot. So as many free slots as there are such files are marked as lost. The files themselves get
 * slots far above those, since deletions may have left gaps between the old ones.
 */
final class DoubtfulSlots {
    private static final int FAR_SLOTS = 1_000_000_000;

    private DoubtfulSlots() {}

    /** A free ID that no item is likely to have had. The slot is random, to differ from those of earlier rebuilds. */
    static RawId farId(ItemTree tree, byte[] name) {
        RawId id;
        do {
            id = new RawId(name, ThreadLocalRandom.current().nextInt(FAR_SLOTS, 2 * FAR_SLOTS));
        } while (tree.findPresentOrLost(id) != NONE);
        return id;
    }

    static void reserve(ItemIndex index, ArrivalTable arrivals, PagePool pool) {
        long seed = ThreadLocalRandom.current().nextLong();
        EvidenceTable unknownByName = new EvidenceTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            if (isUnknown(arrivals, arrival)) {
                unknownByName.count(NameHash.mix(seed, arrivals.name(arrival)));
            }
        }
        // Where the search for each name's next free slot goes on.
        EvidenceTable nextSlots = new EvidenceTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            byte[] name = arrivals.name(arrival);
            long key = NameHash.mix(seed, name);
            if (isUnknown(arrivals, arrival) && unknownByName.wasSeenSeveralTimes(key)) {
                arrivals.mark(arrival, Mark.SLOT_UNKNOWN);
                int slot = nextSlots.get(key);
                while (index.tree().findPresentOrLost(new RawId(name, slot)) != NONE) {
                    slot++;
                }
                index.log().apply(IdRecord.reserve(new RawId(name, slot), arrivals.isDirectory(arrival)));
                nextSlots.put(key, slot + 1);
            }
        }
    }

    private static boolean isUnknown(ArrivalTable arrivals, int arrival) {
        return arrivals.predecessor(arrival) == NONE;
    }
}
