package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import java.util.BitSet;

/**
 * Without lasting inodes, a walk cannot see that a folder has taken another's place. It shows only when files turn up in
 * one folder with the looks of another's. Those folders then depart, so that they are known again by what they hold.
 */
final class FoldersWithoutInodes {
    private FoldersWithoutInodes() {}

    /** Returns whether any has departed, after which the walk must be repeated. */
    static boolean departSuspects(ItemTree tree, Arrivals arrivals, Departures departures) {
        BitSet suspects = new BitSet();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int likeness = arrivals.is(arrival, Flag.DIRECTORY) ? NONE : arrivals.get(arrival, Field.LOOKS_LIKE);
            if (likeness == NONE || tree.parent(likeness) == arrivals.get(arrival, Field.PARENT_ITEM)) {
                continue;
            }
            int to = itemAbove(arrivals, arrival);
            int from = presentAbove(tree, likeness);
            suspects.set(branch(tree, to, from, arrivals.get(arrival, Field.PARENT_ITEM) == to));
            suspects.set(branch(tree, from, to, tree.parent(likeness) == from));
        }
        boolean departed = false;
        for (int folder = suspects.nextSetBit(0); folder >= 0; folder = suspects.nextSetBit(folder + 1)) {
            if (folder != tree.root
                    && !departures.contains(folder)
                    && tree.fingerprint(folder).inode() == 0) {
                departures.add(folder);
                departed = true;
            }
        }
        return departed;
    }

    private static int itemAbove(Arrivals arrivals, int arrival) {
        int step = arrival;
        while (arrivals.get(step, Field.PARENT_ARRIVAL) != NONE) {
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
        }
        return arrivals.get(step, Field.PARENT_ITEM);
    }

    /** It is the root for an item that is placeless. */
    private static int presentAbove(ItemTree tree, int lost) {
        int step = lost;
        while (step != tree.root && tree.lost.contains(step)) {
            step = tree.parent(step);
        }
        return step == tree.lost.nowhere ? tree.root : step;
    }

    /**
     * The highest folder at or above one that does not hold the other, since the exchange may have been made there. If it
     * holds the other itself, it is a suspect only as the file's own folder. The root stands for no suspect.
     */
    private static int branch(ItemTree tree, int folder, int other, boolean isFilesOwn) {
        int highest = isFilesOwn ? folder : tree.root;
        for (int step = folder; !tree.isWithin(other, step); step = tree.parent(step)) {
            highest = step;
        }
        return highest;
    }
}
