package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.util.BitSet;

/**
 * Without lasting inodes, a walk cannot see that a folder has taken another's place. The only sign is that files turn
 * up in one folder with the names, sizes and times of another folder's files. Both folders are then made to depart, so
 * that the next walk recognizes them by their contents.
 */
final class FoldersWithoutInodes {
    private FoldersWithoutInodes() {}

    /** Returns whether any folder has departed, in which case the walk must be repeated. */
    static boolean departSuspects(ItemTree tree, ArrivalTable arrivals, Departures departures) {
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

    private static int itemAbove(ArrivalTable arrivals, int arrival) {
        int step = arrival;
        while (arrivals.get(step, Field.PARENT_ARRIVAL) != NONE) {
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
        }
        return arrivals.get(step, Field.PARENT_ITEM);
    }

    /** The nearest present folder above a lost item, or the root if the item is placeless. */
    private static int presentAbove(ItemTree tree, int lost) {
        int step = lost;
        while (step != tree.root && tree.lost.contains(step)) {
            step = tree.parent(step);
        }
        return step == tree.lost.nowhere ? tree.root : step;
    }

    /**
     * The folder to suspect on one side of a move: the highest at or above {@code folder} that does not hold
     * {@code other}, since the swap may have been made at that level. If {@code folder} itself holds {@code other}, it
     * is a suspect only if the file is directly in it. The root stands for no suspect.
     */
    private static int branch(ItemTree tree, int folder, int other, boolean isFilesOwn) {
        int highest = isFilesOwn ? folder : tree.root;
        for (int step = folder; !tree.isWithin(other, step); step = tree.parent(step)) {
            highest = step;
        }
        return highest;
    }
}
