package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Flag;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongHashSet;

/**
 * Finds out whether an arrival may be an item that the index still has at its old place. That happens if the place is
 * outside the scan's scope, or if the item moved after the walk had passed it.
 */
record StrayedItems(OpenDatabase database, Arrivals arrivals) {

    /** Whether an item that has the name and the looks of one of some arrivals is no longer at its place. */
    boolean anyLookalikeHasLeft(IntPredicate takesPart) {
        LongHashSet evidence = new LongHashSet();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            if (takesPart.test(arrival) && database.tree.firstNamed(arrivals.name(arrival)) != NONE) {
                evidence.add(Recognition.identity(arrivals.fingerprint(arrival)));
                if (!arrivals.is(arrival, Flag.DIRECTORY)) {
                    evidence.add(arrivals.fingerprint(arrival).stamp());
                }
            }
        }
        evidence.remove(Pairing.NO_EVIDENCE);
        return anyNamesakeHasLeft(takesPart, item -> {
            Fingerprint fingerprint = database.tree.fingerprint(item);
            return evidence.contains(Recognition.identity(fingerprint)) || evidence.contains(fingerprint.stamp());
        });
    }

    /** Whether a suspect that has the name of one of some arrivals is no longer at its place, or cannot be seen there. */
    boolean anyNamesakeHasLeft(IntPredicate takesPart, IntPredicate isSuspect) {
        ItemTree tree = database.tree;
        BitSet firstsOfTheirNames = new BitSet();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int namesake = takesPart.test(arrival) ? tree.firstNamed(arrivals.name(arrival)) : NONE;
            if (namesake != NONE) {
                firstsOfTheirNames.set(namesake);
            }
        }
        IntArrayList suspects = new IntArrayList();
        firstsOfTheirNames.stream()
                .forEach(first -> tree.forEachNamed(tree.name(first), item -> {
                    if (isSuspect.test(item)) {
                        suspects.addInt(item);
                    }
                }));
        return suspects.intStream().anyMatch(this::hasLeft);
    }

    private boolean hasLeft(int item) {
        Fingerprint before = database.tree.fingerprint(item);
        Fingerprint now = database.fingerprinter.of(database.locator.absolutePath(item));
        return !now.isSameFileAs(before) && (before.isDisplacedBy(now.inode()) || !now.hasSameStampAs(before));
    }
}
