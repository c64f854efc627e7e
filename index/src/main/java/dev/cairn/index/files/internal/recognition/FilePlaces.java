package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import org.agrona.collections.Int2IntHashMap;

/**
 * Decides about a lost file when one arrival, the <i>holder</i>, has its place, and another, the <i>rival</i>, has its
 * size and time. Either the file was backed up and then edited, or it was moved away and replaced. If nothing tells
 * which happened, its ID stays lost.
 */
record FilePlaces(ItemTree tree, ArrivalTable arrivals, Departures departures, Decisions decisions) {

    /** Marks as a backup each new folder that holds a copy of a file which has been found elsewhere. */
    void markBackups() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            int likeness = decisions.isOpenFile(arrival) ? arrivals.get(arrival, Field.LOOKS_LIKE) : NONE;
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            if (parent != NONE
                    && isNewOrWasEmpty(parent)
                    && (arrivals.is(arrival, Flag.BACKUP) || (likeness != NONE && decisions.isPredecessor(likeness)))) {
                arrivals.mark(parent, Flag.BACKUP);
            }
        }
    }

    /**
     * An empty folder counts as new, because a scan that is not recursive indexes a new folder without its contents.
     */
    private boolean isNewOrWasEmpty(int folder) {
        int former = arrivals.get(folder, Field.FORMER_FOLDER);
        return former == NONE || tree.lost.hasFewerChildrenThan(former, 1);
    }

    /** Call this after {@link Likenesses#find}. */
    void settle(LostNamesakes namesakes) {
        Int2IntHashMap rivals = findRivals();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = decisions.isOpenFile(arrival) ? decisions.vacancyAt(arrival) : NONE;
            if (item == NONE) {
                continue;
            }
            if (arrivals.get(arrival, Field.LOOKS_LIKE) != NONE) {
                if (!isInSameFolder(arrival, item, namesakes)) {
                    denyPlace(arrival);
                }
            } else if (!withholdIfFolderIsInDoubt(arrivals, decisions, arrival, item) && rivals.containsKey(item)) {
                decide(arrival, rivals.get(item), item, namesakes);
            }
        }
    }

    /** By lost file, an arrival that looks like it and is not known to be a backup. */
    private Int2IntHashMap findRivals() {
        Int2IntHashMap rivals = new Int2IntHashMap(NONE);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int likeness = decisions.isOpenFile(arrival) ? arrivals.get(arrival, Field.LOOKS_LIKE) : NONE;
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
        // A rival at another lost item's place may have been there all along, so its time of birth proves nothing.
        boolean rivalIsNew = decisions.lostAtPlaceOf(rival) == NONE;
        // A restore brings files back in any order, so an older holder may be a namesake that was moved here.
        boolean rivalIsItsCopy =
                rivalIsNew && arrivals.wasEditedAndBornBefore(holder, rival) && !namesakes.existFor(item);
        if (isInSameFolder(holder, item, namesakes) || rivalIsItsCopy) {
            decisions.pair(holder, item);
        } else if (rivalIsNew && folder != NONE && arrivals.wasMadeAfter(folder, rival)) {
            denyPlace(holder);
        } else {
            decisions.withhold(item);
            denyPlace(holder);
        }
    }

    /**
     * Whether an arrival's folder shows that the lost item was not moved out of it. If the folder still has its inode,
     * a moved file would have kept its inode too, and been recognized by that. If the folder still has its time,
     * nothing has left it.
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

    /**
     * If an arrival's folder may be either of two lost folders, and both had a child of the arrival's name, withholds
     * both of those children and returns true.
     */
    static boolean withholdIfFolderIsInDoubt(ArrivalTable arrivals, Decisions decisions, int arrival, int item) {
        int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
        int other = parent != NONE && arrivals.is(parent, Flag.MAY_BE_ANOTHER)
                ? decisions.lostNamesakeIn(arrivals.get(parent, Field.LOOKS_LIKE), arrival)
                : NONE;
        if (other == NONE || decisions.isPredecessor(other)) {
            return false;
        }
        decisions.withhold(item);
        decisions.withhold(other);
        arrivals.mark(arrival, Flag.AMBIGUOUS);
        return true;
    }
}
