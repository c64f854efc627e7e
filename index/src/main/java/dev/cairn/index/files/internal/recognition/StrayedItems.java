package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongHashSet;

/**
 * Finds out whether an arrival may be an item that the index still has at its old place. That happens if the place is
 * outside the scan's scope, or if the item moved after the walk had passed it.
 */
record StrayedItems(ItemIndex index, ArrivalTable arrivals) {

    /** Whether an item has left its place that has the name, and the inode or the stamp, of a chosen arrival. */
    boolean anyLookalikeHasLeft(IntPredicate takesPart) {
        LongHashSet evidence = new LongHashSet();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            if (takesPart.test(arrival) && index.tree().firstNamed(arrivals.name(arrival)) != NONE) {
                evidence.add(Recognition.identity(arrivals.fingerprint(arrival)));
                if (!arrivals.is(arrival, Flag.DIRECTORY)) {
                    evidence.add(arrivals.fingerprint(arrival).stamp());
                }
            }
        }
        evidence.remove(Pairing.NO_EVIDENCE);
        return anyNamesakeHasLeft(takesPart, item -> {
            Fingerprint fingerprint = index.tree().fingerprint(item);
            return evidence.contains(Recognition.identity(fingerprint)) || evidence.contains(fingerprint.stamp());
        });
    }

    /** Whether a suspect item with the name of a chosen arrival has left its place, or cannot be seen there. */
    boolean anyNamesakeHasLeft(IntPredicate takesPart, IntPredicate isSuspect) {
        ItemTree tree = index.tree();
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
        Fingerprint before = index.tree().fingerprint(item);
        Fingerprint now = index.fingerprintOnDisk(item);
        return !now.isSameFileAs(before) && (before.isDisplacedBy(now.inode()) || !now.hasSameStampAs(before));
    }
}
