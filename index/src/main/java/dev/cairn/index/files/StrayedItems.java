package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.index.files.Arrivals.Flag;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongHashSet;

/**
 * Finds the items that have come into a scan of part of the tree from the part that it does not see. The index still has
 * them at their old places, so they would be taken for new.
 */
final class StrayedItems {
    private StrayedItems() {}

    /** Makes each item depart that has the name and the looks of an arrival, and is no longer at its place. */
    static void depart(OpenDatabase database, Arrivals arrivals, Departures departures, IntPredicate isInSight) {
        ItemTree tree = database.tree;
        LongHashSet evidence = new LongHashSet();
        BitSet firstsOfTheirNames = new BitSet();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int namesake = tree.firstNamed(arrivals.name(arrival));
            if (namesake != NONE) {
                firstsOfTheirNames.set(namesake);
                evidence.add(Recognition.identity(arrivals.fingerprint(arrival)));
                if (!arrivals.is(arrival, Flag.DIRECTORY)) {
                    evidence.add(arrivals.fingerprint(arrival).stamp());
                }
            }
        }
        evidence.remove(Pairing.NO_EVIDENCE);
        IntArrayList suspects = new IntArrayList();
        firstsOfTheirNames.stream()
                .forEach(first -> tree.forEachNamed(tree.name(first), item -> {
                    Fingerprint fingerprint = tree.fingerprint(item);
                    if (evidence.contains(Recognition.identity(fingerprint))
                            || evidence.contains(fingerprint.stamp())) {
                        suspects.addInt(item);
                    }
                }));
        suspects.forEachInt(item -> {
            if (!departures.contains(item) && !isInSight.test(item) && hasLeft(database, item)) {
                departures.add(item);
            }
        });
    }

    private static boolean hasLeft(OpenDatabase database, int item) {
        Path path = database.locator.absolutePath(item);
        return Files.notExists(path, NOFOLLOW_LINKS)
                || database.tree
                        .fingerprint(item)
                        .isDisplacedBy(database.fingerprinter.of(path).inode());
    }
}
