package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.recognition.Pairing.NO_EVIDENCE;
import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.NameHash;
import dev.cairn.index.internal.table.PagePool;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongHashSet;

/** The items below folders that a walk could not list. Each is presumed to be there, unless it turns up elsewhere. */
record UnlistedItems(ItemTree tree, ArrivalTable arrivals, IntArrayList folders) {

    /**
     * Makes an item depart if an arrival has its inode and no other hard link. If an arrival may equally be a link to
     * such an item or a copy of it, the arrival becomes ambiguous, and cannot get an ID by its place.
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

    /** An item is identified by its inode and birth, or without an inode by its name, size and time. */
    private static long evidence(Fingerprint fingerprint, byte[] name) {
        return fingerprint.inode() != 0 || fingerprint.stamp() == 0
                ? Recognition.identity(fingerprint)
                : NameHash.mix(fingerprint.stamp(), name);
    }

    /**
     * Makes each file ambiguous that has the name of one of these items, which may have been replaced and then moved.
     */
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

    /** Visits the items, parents before their children. */
    private void forEach(IntConsumer action) {
        folders.forEachInt(top -> {
            for (int item = tree.next(top, top); item != NONE; item = tree.next(item, top)) {
                action.accept(item);
            }
        });
    }
}
