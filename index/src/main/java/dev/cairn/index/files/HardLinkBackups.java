package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;

/**
 * Tells a file that was moved from one that was given a second name, as {@code cp -al} and rsnapshot do, and then lost
 * its first to a save. Both leave the old inode in a new place, and a new inode in the old one.
 */
final class HardLinkBackups {
    /** Longer than a tick of the clock that file systems use. */
    private static final long SAME_MOMENT_NANOS = 10_000_000;

    private final Arrivals arrivals;

    HardLinkBackups(Arrivals arrivals) {
        this.arrivals = arrivals;
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            if (parent != NONE && arrivals.is(arrival, Flag.HAS_HARD_LINKS)) {
                arrivals.mark(parent, Flag.HAS_HARD_LINKS);
            }
        }
    }

    /**
     * Whether an arrival is a backup.
     *
     * @param original the arrival with an item's inode
     * @param successor the arrival at that item's place
     */
    boolean isBackup(int original, int successor) {
        return liesAmongHardLinks(original) || wasRenamedOverBy(original, successor);
    }

    private boolean liesAmongHardLinks(int arrival) {
        for (int step = arrival; arrivals.get(step, Field.PARENT_ARRIVAL) != NONE; ) {
            step = arrivals.get(step, Field.PARENT_ARRIVAL);
            if (arrivals.is(step, Flag.HAS_HARD_LINKS) && arrivals.get(step, Field.FORMER_FOLDER) == NONE) {
                return true;
            }
        }
        return false;
    }

    /** One rename changes both inodes: first the one that gains the name, and then the one that loses it. */
    private boolean wasRenamedOverBy(int original, int successor) {
        long lostName = arrivals.changedEpochNanos(original);
        long afterwardsNanos = lostName - arrivals.changedEpochNanos(successor);
        return lostName > arrivals.fingerprint(successor).createdEpochNanos()
                && afterwardsNanos >= 0
                && afterwardsNanos < SAME_MOMENT_NANOS;
    }
}
