package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import java.util.Arrays;
import java.util.BitSet;

/** What {@link Recognition} has decided so far: which arrival is which lost item, and which lost items go to none. */
final class Matches {
    private final ItemTree tree;
    private final Arrivals arrivals;
    private final BitSet predecessors = new BitSet();
    private final BitSet formerFolders = new BitSet();
    private final BitSet withheld = new BitSet();

    Matches(ItemTree tree, Arrivals arrivals) {
        this.tree = tree;
        this.arrivals = arrivals;
    }

    /** An ID holds a name, so a renamed folder passes on only its children. */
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

    /** Leaves an item lost, because the evidence fits two stories. */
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

    boolean isOpenFile(int arrival) {
        return !arrivals.is(arrival, Flag.DIRECTORY) && !hasPredecessor(arrival);
    }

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

    /** The same as {@link #lostAtPlaceOf}, if neither of the two has been paired. */
    int vacancyAt(int arrival) {
        int item = hasPredecessor(arrival) ? NONE : lostAtPlaceOf(arrival);
        return item == NONE || predecessors.get(item) ? NONE : item;
    }
}
