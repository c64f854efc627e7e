package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.Pairing.NO_EVIDENCE;

import dev.cairn.index.files.Arrivals.Flag;
import dev.cairn.index.internal.table.PagePool;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongHashSet;

/** The items below folders that a walk could not list. They are presumed to be there, unless they turn up elsewhere. */
record UnlistedItems(ItemTree tree, Arrivals arrivals, IntArrayList folders) {

    /**
     * Makes each item depart whose only name is among the arrivals. An arrival that may be such an item, or just as well
     * a link to it or a copy of it, is kept from the ID of whatever had its place.
     */
    void departThoseSeenElsewhere(Departures departures, PagePool pool) {
        if (folders.isEmpty() || arrivals.count() == 0) {
            return;
        }
        EvidenceTable arrivalsByEvidence = new EvidenceTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            long evidence = evidence(arrivals.fingerprint(arrival), arrivals.name(arrival));
            if (evidence != NO_EVIDENCE) {
                arrivalsByEvidence.put(evidence, arrival);
            }
        }
        IntArrayList moved = new IntArrayList();
        LongHashSet doubtful = new LongHashSet();
        forEach(item -> {
            long evidence = evidence(tree.fingerprint(item), tree.name(item));
            int arrival = arrivalsByEvidence.get(evidence);
            if (arrival != NONE && tree.fingerprint(item).inode() != 0 && !arrivals.is(arrival, Flag.HAS_HARD_LINKS)) {
                moved.addInt(item);
            } else if (arrival != NONE && !tree.isDirectory(item)) {
                doubtful.add(evidence);
            }
        });
        moved.forEachInt(item -> {
            if (!departures.contains(item)) {
                departures.add(item);
            }
        });
        for (int arrival = 1; !doubtful.isEmpty() && arrival <= arrivals.count(); arrival++) {
            if (doubtful.contains(evidence(arrivals.fingerprint(arrival), arrivals.name(arrival)))) {
                arrivals.mark(arrival, Flag.OUT_OF_PLACE);
                arrivals.mark(arrival, Flag.AMBIGUOUS);
            }
        }
    }

    /** Without an inode, an item is known only by its name and its looks. */
    private static long evidence(Fingerprint fingerprint, byte[] name) {
        return fingerprint.inode() != 0 || fingerprint.stamp() == 0
                ? Recognition.identity(fingerprint)
                : ItemKeys.mix(fingerprint.stamp(), name);
    }

    /** A file may have been replaced and then moved out. Its name gives it no ID, but is reason to keep it. */
    void markNamesakes() {
        BitSet firstsOfTheirNames = new BitSet();
        forEach(item -> {
            if (!tree.isDirectory(item)) {
                firstsOfTheirNames.set(tree.firstNamed(tree.name(item)));
            }
        });
        for (int arrival = 1; !firstsOfTheirNames.isEmpty() && arrival <= arrivals.count(); arrival++) {
            if (!arrivals.is(arrival, Flag.DIRECTORY)
                    && firstsOfTheirNames.get(tree.firstNamed(arrivals.name(arrival)))) {
                arrivals.mark(arrival, Flag.AMBIGUOUS);
            }
        }
    }

    /** Parents come before their children. */
    private void forEach(IntConsumer action) {
        folders.forEachInt(top -> {
            for (int item = tree.next(top, top); item != NONE; item = tree.next(item, top)) {
                action.accept(item);
            }
        });
    }
}
