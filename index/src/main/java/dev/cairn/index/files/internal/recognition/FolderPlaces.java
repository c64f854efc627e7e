package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.LongHashSet;

/**
 * Pairs the folders that their inodes say nothing of, as after a restore or on FUSE. A folder is the one that was lost
 * from its place, unless what it holds, or what another holds, says otherwise. Such a place is <i>disputed</i>.
 */
final class FolderPlaces {
    /** A round settles one level of disputes within disputes. Folders that are still open after the last stay so. */
    private static final int MAX_ROUNDS = 16;

    private static final int SEVERAL = -1;

    private final ItemTree tree;
    private final Arrivals arrivals;
    private final Matches matches;

    /** Each folder that has arrived, together with each lost folder of which it holds something. */
    private final LongHashSet sources = new LongHashSet();

    /** By lost folder, the arrival that looks like it, or {@link #SEVERAL}. */
    private final Int2IntHashMap lookalikes = new Int2IntHashMap(NONE);

    /** By lost folder, the arrival at its place, if that is disputed. */
    private final Int2IntHashMap holders = new Int2IntHashMap(NONE);

    FolderPlaces(ItemTree tree, Arrivals arrivals, Matches matches) {
        this.tree = tree;
        this.arrivals = arrivals;
        this.matches = matches;
    }

    /** The files must have their {@link Likenesses}. */
    void run() {
        findLookalikes();
        pairUndisputed();
        for (int round = 0; round < MAX_ROUNDS && !holders.isEmpty(); round++) {
            if (!pairByContents()) {
                holders.forEachInt(this::concede);
            }
            pairUndisputed();
        }
        holders.forEachInt((folder, _) -> matches.withhold(folder));
    }

    /** A folder looks like the one that most of its children seem to come from. They follow it, so this goes backwards. */
    private void findLookalikes() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            boolean directory = arrivals.is(arrival, Flag.DIRECTORY);
            if (directory && !looksLikeLostFolder(arrival)) {
                arrivals.set(arrival, Field.LOOKS_LIKE, NONE);
            }
            int likeness = arrivals.get(arrival, Field.LOOKS_LIKE);
            if (directory && likeness != NONE) {
                lookalikes.put(likeness, lookalikes.containsKey(likeness) ? SEVERAL : arrival);
            }
            int known = arrivals.get(arrival, directory ? Field.FORMER_FOLDER : Field.PREDECESSOR);
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            if (parent != NONE && (known != NONE || likeness != NONE) && matches.isFolderWithoutPast(parent)) {
                sources.add(both(parent, tree.parent(known != NONE ? known : likeness)));
                if (likeness != NONE) {
                    arrivals.vote(parent, Field.LOOKS_LIKE, Field.LOOKS_LEAD, tree.parent(likeness));
                }
            }
        }
    }

    private boolean looksLikeLostFolder(int arrival) {
        return arrivals.get(arrival, Field.LOOKS_LEAD) > 0
                && tree.lost.contains(arrivals.get(arrival, Field.LOOKS_LIKE));
    }

    private static long both(int arrival, int folder) {
        return (long) arrival << Integer.SIZE | Integer.toUnsignedLong(folder);
    }

    private void pairUndisputed() {
        holders.clear();
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int folder = arrivals.is(arrival, Flag.DIRECTORY) ? matches.vacancyAt(arrival) : NONE;
            if (folder == NONE) {
                continue;
            }
            if (sources.contains(both(arrival, folder))
                    || !matches.isFolderWithoutPast(arrival)
                    || matches.isFormerFolder(folder)) {
                matches.pair(arrival, folder);
            } else if (arrivals.get(arrival, Field.LOOKS_LIKE) != NONE || lookalikes.containsKey(folder)) {
                holders.put(folder, arrival);
            } else if (!FilePlaces.withholdIfFolderIsInDoubt(arrivals, matches, arrival, folder)) {
                matches.pair(arrival, folder);
            }
        }
    }

    /** Returns whether it has paired any. */
    private boolean pairByContents() {
        boolean paired = false;
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int folder = matches.isFolderWithoutPast(arrival) ? arrivals.get(arrival, Field.LOOKS_LIKE) : NONE;
            if (folder != NONE
                    && lookalikes.get(folder) == arrival
                    && !matches.isFormerFolder(folder)
                    && !liesBelowDispute(arrival, folder)
                    && hasMoved(arrival, folder)) {
                matches.pairAsCopy(arrival, folder);
                paired |= !matches.isFolderWithoutPast(arrival);
            }
        }
        return paired;
    }

    /** Below a disputed folder, nobody knows yet who has whose place. */
    private boolean liesBelowDispute(int arrival, int folder) {
        for (int step = tree.parent(folder); step != NONE; step = tree.parent(step)) {
            if (holders.containsKey(step)) {
                return true;
            }
        }
        for (int step = arrivals.get(arrival, Field.PARENT_ARRIVAL);
                step != NONE;
                step = arrivals.get(step, Field.PARENT_ARRIVAL)) {
            if (holders.get(matches.lostAtPlaceOf(step)) == step) {
                return true;
            }
        }
        return false;
    }

    /** Whether an arrival is the folder that it looks like, rather than a backup of it or a home for some of its files. */
    private boolean hasMoved(int arrival, int folder) {
        int ownPlace = matches.lostAtPlaceOf(arrival);
        int holder = holders.get(folder);
        int holdersLikeness = holder == NONE ? NONE : arrivals.get(holder, Field.LOOKS_LIKE);
        if (holdersLikeness != NONE && holdersLikeness == ownPlace) {
            // The two have changed places, and each bears the other out.
            return true;
        }
        if (!tree.lost.hasFewerChildrenThan(folder, 2 * arrivals.get(arrival, Field.LOOKS_LEAD))) {
            return false;
        }
        if (holder == NONE) {
            return ownPlace != NONE;
        }
        // A backup is younger than the folder that it was made from, and a replacement younger than what it replaces.
        return holdersLikeness != NONE || (ownPlace == NONE && arrivals.wasMadeAfter(holder, arrival));
    }

    /** The place decides after all, but {@link FilePlaces} is told that the folder might be another. */
    private void concede(int folder, int holder) {
        matches.pair(holder, folder);
        if (arrivals.get(holder, Field.LOOKS_LIKE) != NONE) {
            arrivals.mark(holder, Flag.MAY_BE_ANOTHER);
        }
        // A folder whose ID is withheld stays unpaired, and would be disputed again in every round.
        sources.add(both(holder, folder));
    }
}
