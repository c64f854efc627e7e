package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.recognition.Pairing.NO_EVIDENCE;
import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.internal.table.PagePool;
import java.util.Arrays;

/**
 * Decides about an item whose inode is in a new place, the <i>original</i>, while its old place has a new file, the
 * <i>successor</i>. Either the item was moved, or it was given a second name, as {@code cp -al} and rsnapshot do, and
 * an editor then saved a new file under its first name.
 *
 * <p>The successor may be somebody else's file, so it gets the ID only if two signs of a backup agree. With one sign,
 * neither file gets it.
 */
record HardLinkBackups(ItemTree tree, ArrivalTable arrivals, Decisions decisions) {
    /** Call this after the files have been paired by their inodes. */
    void settle(PagePool pool) {
        EvidenceTable successors = findSuccessors(pool);
        markFoldersWithNewLinks();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int successor = successors.get(Recognition.identity(arrivals.fingerprint(arrival)));
            int item = successor == NONE ? NONE : decisions.lostAtPlaceOf(successor);
            if (item != NONE && arrival != successor && mayBe(arrival, item)) {
                decide(arrival, successor, item);
            }
        }
    }

    /** By the identity of a lost file, the arrival that has its place. */
    private EvidenceTable findSuccessors(PagePool pool) {
        EvidenceTable successors = new EvidenceTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = decisions.isOpenFile(arrival) ? decisions.lostAtPlaceOf(arrival) : NONE;
            long identity = item == NONE ? NO_EVIDENCE : Recognition.identity(tree.fingerprint(item));
            if (identity != NO_EVIDENCE) {
                successors.put(identity, arrival);
            }
        }
        return successors;
    }

    /**
     * Marks the folders that hold a new hard link, at any depth. A file that was recognized does not count, since it
     * has only moved, and its other names may be old.
     */
    private void markFoldersWithNewLinks() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            if (parent != NONE && arrivals.is(arrival, Flag.HAS_HARD_LINKS) && !decisions.hasPredecessor(arrival)) {
                arrivals.mark(parent, Flag.HAS_HARD_LINKS);
            }
        }
    }

    /** Whether an arrival with an item's inode may be that item. If several have the inode, none is paired yet. */
    private boolean mayBe(int arrival, int item) {
        return arrivals.get(arrival, Field.PREDECESSOR) == item
                || (decisions.isOpenFile(arrival) && Arrays.equals(arrivals.name(arrival), tree.name(item)));
    }

    private void decide(int original, int successor, int item) {
        boolean inCopiedFolder = liesInCopiedFolder(original);
        boolean amongLinks = liesAmongNewLinks(original);
        boolean changedTogether = haveChangedTogether(original, successor);
        if (inCopiedFolder && (amongLinks || changedTogether)) {
            // The successor will get the ID by its place, unless the decision on another original withholds it.
            decisions.unpair(original);
            arrivals.mark(original, Flag.AMBIGUOUS);
            return;
        }
        // An editor's save renames the successor into place, and changes the original only by taking a name from it.
        boolean looksSavedOver = changedTogether
                && arrivals.is(original, Flag.CHANGED_AFTER_FOLDER)
                && !arrivals.is(original, Flag.WRITTEN_HERE)
                && !arrivals.is(successor, Flag.CHANGED_AFTER_FOLDER);
        if (inCopiedFolder || amongLinks || looksSavedOver || !decisions.hasPredecessor(original)) {
            decisions.unpair(original);
            decisions.withhold(item);
            arrivals.mark(original, Flag.AMBIGUOUS);
        }
        // Even if the ID follows the inode, the successor may be the item's latest version, and must not be deleted.
        arrivals.mark(successor, Flag.AMBIGUOUS);
    }

    /** A move into a folder sets its time, so a folder whose time is before its birth was filled by copying. */
    private boolean liesInCopiedFolder(int arrival) {
        int folder = arrivals.get(arrival, Field.PARENT_ARRIVAL);
        return folder != NONE && decisions.isFolderWithoutPast(folder) && arrivals.is(folder, Flag.PREDATES_BIRTH);
    }

    private boolean liesAmongNewLinks(int arrival) {
        for (int step = arrival; arrivals.get(step, Field.PARENT_ARRIVAL) != NONE; ) {
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
            if (arrivals.is(step, Flag.HAS_HARD_LINKS) && decisions.isFolderWithoutPast(step)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether the two inodes changed as one rename would change them: first the one that gains the name, and then the
     * one that loses it. That is no proof, since a {@code chmod} of both looks the same.
     */
    private boolean haveChangedTogether(int original, int successor) {
        long afterwardsNanos = arrivals.changedEpochNanos(original) - arrivals.changedEpochNanos(successor);
        return afterwardsNanos >= 0 && afterwardsNanos < ArrivalTable.SAME_MOMENT_NANOS;
    }
}
