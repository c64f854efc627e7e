package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.util.Arrays;
import java.util.BitSet;

/** What {@link Recognition} has decided so far: which arrival is which lost item, and which lost items go to none. */
final class Decisions {
    private final ItemTree tree;
    private final ArrivalTable arrivals;
    private final BitSet predecessors = new BitSet();
    private final BitSet formerFolders = new BitSet();
    private final BitSet withheld = new BitSet();

    Decisions(ItemTree tree, ArrivalTable arrivals) {
        this.tree = tree;
        this.arrivals = arrivals;
    }

    /**
     * Records that an arrival is a lost item, unless that item is withheld. The name is part of an ID, so a renamed
     * folder does not get the old ID, and only its children keep theirs.
     */
    void pair(int arrival, int item) {
        if (withheld.get(item)) {
            arrivals.mark(arrival, Flag.AMBIGUOUS);
            return;
        }
        if (!hasPredecessor(arrival)
                && !predecessors.get(item)
                && Arrays.equals(arrivals.name(arrival), tree.name(item))) {
            arrivals.set(arrival, Field.PREDECESSOR, item);
            predecessors.set(item);
        }
        if (isFolderWithoutPast(arrival) && !formerFolders.get(item)) {
            arrivals.set(arrival, Field.FORMER_FOLDER, item);
            formerFolders.set(item);
        }
    }

    void pairAsCopy(int arrival, int item) {
        arrivals.mark(arrival, Flag.COPY);
        pair(arrival, item);
    }

    /** Takes back a file's pairing, if it has one. */
    void unpair(int arrival) {
        predecessors.clear(arrivals.get(arrival, Field.PREDECESSOR));
        arrivals.set(arrival, Field.PREDECESSOR, NONE);
    }

    /** Gives a lost item's ID to no arrival, because the evidence has two explanations. */
    void withhold(int item) {
        withheld.set(item);
    }

    /** Whether an arrival gets the ID of this lost item. */
    boolean isPredecessor(int item) {
        return predecessors.get(item);
    }

    boolean isFormerFolder(int item) {
        return formerFolders.get(item);
    }

    boolean hasPredecessor(int arrival) {
        return arrivals.get(arrival, Field.PREDECESSOR) != NONE;
    }

    /** Whether an arrival is a file that has not been paired yet. */
    boolean isOpenFile(int arrival) {
        return !arrivals.is(arrival, Flag.DIRECTORY) && !hasPredecessor(arrival);
    }

    /** Whether an arrival is a folder that has not been paired with a lost one yet. */
    boolean isFolderWithoutPast(int arrival) {
        return arrivals.is(arrival, Flag.DIRECTORY) && arrivals.get(arrival, Field.FORMER_FOLDER) == NONE;
    }

    boolean isUnclaimedFile(int item) {
        return !tree.isDirectory(item) && !predecessors.get(item);
    }

    /** What was lost from an arrival's place, in its own folder or in what that used to be. */
    int lostAtPlaceOf(int arrival) {
        return lostNamesakeIn(arrivals.parentBy(arrival, Field.FORMER_FOLDER), arrival);
    }

    int lostNamesakeIn(int folder, int arrival) {
        return folder == NONE
                ? NONE
                : tree.lost.at(folder, arrivals.name(arrival), arrivals.is(arrival, Flag.DIRECTORY));
    }

    /** The item that was lost from an arrival's place, if neither the arrival nor that item has been paired. */
    int vacancyAt(int arrival) {
        int item = hasPredecessor(arrival) ? NONE : lostAtPlaceOf(arrival);
        return item == NONE || predecessors.get(item) ? NONE : item;
    }
}
