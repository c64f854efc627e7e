package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import org.agrona.collections.Int2IntHashMap;

/**
 * Decides about a file that has a lost file's place, while another has that one's looks. Either the file was backed up and
 * then edited, or it was moved away and replaced. If nothing tells the two apart, its ID stays lost.
 */
record FilePlaces(ItemTree tree, Arrivals arrivals, Departures departures, Matches matches) {

    /** Marks each new folder that holds a likeness of a file which has been found elsewhere. */
    void markBackups() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            int likeness = matches.isOpenFile(arrival) ? arrivals.get(arrival, Field.LOOKS_LIKE) : NONE;
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            if (parent != NONE
                    && isNewOrWasEmpty(parent)
                    && (arrivals.is(arrival, Flag.BACKUP) || (likeness != NONE && matches.isPredecessor(likeness)))) {
                arrivals.mark(parent, Flag.BACKUP);
            }
        }
    }

    /** A scan that is not recursive indexes a new folder without what it holds. */
    private boolean isNewOrWasEmpty(int folder) {
        int former = arrivals.get(folder, Field.FORMER_FOLDER);
        return former == NONE || tree.lost.hasFewerChildrenThan(former, 1);
    }

    /** The files must have their {@link Likenesses}. */
    void settle(LostNamesakes namesakes) {
        Int2IntHashMap rivals = findRivals();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = matches.isOpenFile(arrival) ? matches.vacancyAt(arrival) : NONE;
            if (item == NONE) {
                continue;
            }
            if (arrivals.get(arrival, Field.LOOKS_LIKE) != NONE) {
                if (!isInSameFolder(arrival, item, namesakes)) {
                    denyPlace(arrival);
                }
            } else if (!withholdIfFolderIsInDoubt(arrivals, matches, arrival, item) && rivals.containsKey(item)) {
                decide(arrival, rivals.get(item), item, namesakes);
            }
        }
    }

    /** By lost file, an arrival that looks like it and is not known to be a backup. */
    private Int2IntHashMap findRivals() {
        Int2IntHashMap rivals = new Int2IntHashMap(NONE);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int likeness = matches.isOpenFile(arrival) ? arrivals.get(arrival, Field.LOOKS_LIKE) : NONE;
            if (likeness != NONE && !liesInBackup(arrival)) {
                rivals.put(likeness, arrival);
            }
        }
        return rivals;
    }

    private boolean liesInBackup(int arrival) {
        int step = arrival;
        while (step != NONE && !arrivals.is(step, Flag.BACKUP)) {
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
        }
        return step != NONE;
    }

    private void decide(int holder, int rival, int item, LostNamesakes namesakes) {
        int folder = arrivals.get(holder, Field.PARENT_ARRIVAL);
        // At another item's place, the rival may have been there all along, so that its birth says nothing.
        boolean rivalIsNew = matches.lostAtPlaceOf(rival) == NONE;
        // A restore brings files back in any order, so an older holder may be a namesake that was moved here.
        boolean rivalIsItsCopy =
                rivalIsNew && arrivals.wasEditedAndBornBefore(holder, rival) && !namesakes.existFor(item);
        if (isInSameFolder(holder, item, namesakes) || rivalIsItsCopy) {
            matches.pair(holder, item);
        } else if (rivalIsNew && folder != NONE && arrivals.wasMadeAfter(folder, rival)) {
            denyPlace(holder);
        } else {
            matches.withhold(item);
            denyPlace(holder);
        }
    }

    /**
     * Whether a file's folder shows that the item was not moved out of it. If the folder has its inode still, the item
     * would have taken its own along. If it has its time still, nothing has left it.
     */
    private boolean isInSameFolder(int arrival, int item, LostNamesakes namesakes) {
        boolean stampCounts = departures.contains(item) && !namesakes.existInLookalikeFolderFor(item);
        int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
        if (parent == NONE) {
            return arrivals.is(arrival, Flag.FOLDER_HAS_ITS_INODE)
                    || (arrivals.is(arrival, Flag.FOLDER_HAS_ITS_STAMP) && stampCounts);
        }
        Fingerprint now = arrivals.fingerprint(parent);
        Fingerprint before = tree.fingerprint(tree.parent(item));
        return now.isSameFileAs(before) || (now.hasSameStampAs(before) && stampCounts);
    }

    private void denyPlace(int arrival) {
        arrivals.mark(arrival, Flag.OUT_OF_PLACE);
        arrivals.mark(arrival, Flag.AMBIGUOUS);
    }

    /** If an arrival's folder may be another that had such a child too, leaves both children lost, and returns true. */
    static boolean withholdIfFolderIsInDoubt(Arrivals arrivals, Matches matches, int arrival, int item) {
        int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
        int other = parent != NONE && arrivals.is(parent, Flag.MAY_BE_ANOTHER)
                ? matches.lostNamesakeIn(arrivals.get(parent, Field.LOOKS_LIKE), arrival)
                : NONE;
        if (other == NONE || matches.isPredecessor(other)) {
            return false;
        }
        matches.withhold(item);
        matches.withhold(other);
        arrivals.mark(arrival, Flag.AMBIGUOUS);
        return true;
    }
}
