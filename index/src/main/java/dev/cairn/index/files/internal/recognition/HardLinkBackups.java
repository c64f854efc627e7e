package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.Pairing.NO_EVIDENCE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import dev.cairn.index.internal.table.PagePool;
import java.util.Arrays;

/**
 * Decides about an item whose inode is in a new place, the <i>original</i>, while its old place has a new file, the
 * <i>successor</i>. Either the item was moved, or it was given a second name, as {@code cp -al} and rsnapshot do, and then
 * lost its first to a save.
 *
 * <p>The successor may be somebody else's file, so it gets the ID only if two signs of a backup agree. With one sign,
 * neither file gets it.
 */
record HardLinkBackups(ItemTree tree, Arrivals arrivals, Matches matches) {
    /** Files must have been paired by their inodes. */
    void settle(PagePool pool) {
        EvidenceTable successors = findSuccessors(pool);
        markFoldersWithNewLinks();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int successor = successors.get(Recognition.identity(arrivals.fingerprint(arrival)));
            int item = successor == NONE ? NONE : matches.lostAtPlaceOf(successor);
            if (item != NONE && arrival != successor && mayBe(arrival, item)) {
                decide(arrival, successor, item);
            }
        }
    }

    /** By the identity of a lost file, the arrival that has its place. */
    private EvidenceTable findSuccessors(PagePool pool) {
        EvidenceTable successors = new EvidenceTable(pool);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = matches.isOpenFile(arrival) ? matches.lostAtPlaceOf(arrival) : NONE;
            long identity = item == NONE ? NO_EVIDENCE : Recognition.identity(tree.fingerprint(item));
            if (identity != NO_EVIDENCE) {
                successors.put(identity, arrival);
            }
        }
        return successors;
    }

    /** A file that has only moved may have other names anywhere, and says nothing about its folder. */
    private void markFoldersWithNewLinks() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            if (parent != NONE && arrivals.is(arrival, Flag.HAS_HARD_LINKS) && !matches.hasPredecessor(arrival)) {
                arrivals.mark(parent, Flag.HAS_HARD_LINKS);
            }
        }
    }

    /** Where several arrivals have an item's inode, none has been paired with it. */
    private boolean mayBe(int arrival, int item) {
        return arrivals.get(arrival, Field.PREDECESSOR) == item
                || (matches.isOpenFile(arrival) && Arrays.equals(arrivals.name(arrival), tree.name(item)));
    }

    private void decide(int original, int successor, int item) {
        boolean inCopiedFolder = liesInCopiedFolder(original);
        boolean amongLinks = liesAmongNewLinks(original);
        boolean changedTogether = haveChangedTogether(original, successor);
        if (inCopiedFolder && (amongLinks || changedTogether)) {
            // The successor gets the ID by its place, unless another original has it withheld.
            matches.unpair(original);
            arrivals.mark(original, Flag.AMBIGUOUS);
            return;
        }
        // The original's last change was neither a move nor a write, and the successor's was a move.
        boolean looksSavedOver = changedTogether
                && arrivals.is(original, Flag.CHANGED_AFTER_FOLDER)
                && !arrivals.is(original, Flag.WRITTEN_HERE)
                && !arrivals.is(successor, Flag.CHANGED_AFTER_FOLDER);
        if (inCopiedFolder || amongLinks || looksSavedOver || !matches.hasPredecessor(original)) {
            matches.unpair(original);
            matches.withhold(item);
            arrivals.mark(original, Flag.AMBIGUOUS);
        }
        // Even if the ID follows the inode, the successor may be the item's latest version, and must not be deleted.
        arrivals.mark(successor, Flag.AMBIGUOUS);
    }

    /** A move into a folder sets its time, so a folder whose time is before its birth was filled by copying. */
    private boolean liesInCopiedFolder(int arrival) {
        int folder = arrivals.get(arrival, Field.PARENT_ARRIVAL);
        return folder != NONE && matches.isFolderWithoutPast(folder) && arrivals.is(folder, Flag.PREDATES_BIRTH);
    }

    private boolean liesAmongNewLinks(int arrival) {
        for (int step = arrival; arrivals.get(step, Field.PARENT_ARRIVAL) != NONE; ) {
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
            if (arrivals.is(step, Flag.HAS_HARD_LINKS) && matches.isFolderWithoutPast(step)) {
                return true;
            }
        }
        return false;
    }

    /**
     * One rename changes both inodes: first the one that gains the name, and then the one that loses it. But so does a
     * {@code chmod} of both.
     */
    private boolean haveChangedTogether(int original, int successor) {
        long afterwardsNanos = arrivals.changedEpochNanos(original) - arrivals.changedEpochNanos(successor);
        return afterwardsNanos >= 0 && afterwardsNanos < Arrivals.SAME_MOMENT_NANOS;
    }
}
