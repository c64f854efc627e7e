package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.ItemTree;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.LongHashSet;

/**
 * Pairs the folders that inodes do not identify, as after a restore or on FUSE. A folder is taken for the one that was
 * lost from its place, unless the place is <i>disputed</i>: the folder's contents look like those of another lost
 * folder, or another arrival's contents look like those of this lost folder.
 */
final class FolderPlaces {
    /** Each round settles one level of nested disputes. Folders that are still disputed after the last stay lost. */
    private static final int MAX_ROUNDS = 16;

    private static final int SEVERAL = -1;

    private final ItemTree tree;
    private final ArrivalTable arrivals;
    private final Decisions decisions;

    /** The pairs of a folder that has arrived and a lost folder of which it holds some child. */
    private final LongHashSet sources = new LongHashSet();

    /** By lost folder, the arrival that looks like it, or {@link #SEVERAL}. */
    private final Int2IntHashMap lookalikes = new Int2IntHashMap(NONE);

    /** By lost folder, the arrival at its place, if that is disputed. */
    private final Int2IntHashMap holders = new Int2IntHashMap(NONE);

    FolderPlaces(ItemTree tree, ArrivalTable arrivals, Decisions decisions) {
        this.tree = tree;
        this.arrivals = arrivals;
        this.decisions = decisions;
    }

    /** Call this after {@link Likenesses#find}. */
    void run() {
        findLookalikes();
        pairUndisputed();
        for (int round = 0; round < MAX_ROUNDS && !holders.isEmpty(); round++) {
            if (!pairByContents()) {
                holders.forEachInt(this::concede);
            }
            pairUndisputed();
        }
        holders.forEachInt((folder, _) -> decisions.withhold(folder));
    }

    /**
     * A folder looks like the lost one that most of its children seem to come from. Children are numbered after their
     * folder, so the loop runs backwards.
     */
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
            if (parent != NONE && (known != NONE || likeness != NONE) && decisions.isFolderWithoutPast(parent)) {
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
            int folder = arrivals.is(arrival, Flag.DIRECTORY) ? decisions.vacancyAt(arrival) : NONE;
            if (folder == NONE) {
                continue;
            }
            if (sources.contains(both(arrival, folder))
                    || !decisions.isFolderWithoutPast(arrival)
                    || decisions.isFormerFolder(folder)) {
                decisions.pair(arrival, folder);
            } else if (arrivals.get(arrival, Field.LOOKS_LIKE) != NONE || lookalikes.containsKey(folder)) {
                holders.put(folder, arrival);
            } else if (!FilePlaces.withholdIfFolderIsInDoubt(arrivals, decisions, arrival, folder)) {
                decisions.pair(arrival, folder);
            }
        }
    }

    /** Pairs each folder that alone looks like a lost one and seems to have moved. Returns whether there was any. */
    private boolean pairByContents() {
        boolean paired = false;
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int folder = decisions.isFolderWithoutPast(arrival) ? arrivals.get(arrival, Field.LOOKS_LIKE) : NONE;
            if (folder != NONE
                    && lookalikes.get(folder) == arrival
                    && !decisions.isFormerFolder(folder)
                    && !liesBelowDispute(arrival, folder)
                    && hasMoved(arrival, folder)) {
                decisions.pairAsCopy(arrival, folder);
                paired |= !decisions.isFolderWithoutPast(arrival);
            }
        }
        return paired;
    }

    /**
     * Whether an arrival or a lost folder lies below a dispute, which must be settled before their places are known.
     */
    private boolean liesBelowDispute(int arrival, int folder) {
        for (int step = tree.parent(folder); step != NONE; step = tree.parent(step)) {
            if (holders.containsKey(step)) {
                return true;
            }
        }
        for (int step = arrivals.get(arrival, Field.PARENT_ARRIVAL);
                step != NONE;
                step = arrivals.get(step, Field.PARENT_ARRIVAL)) {
            if (holders.get(decisions.lostAtPlaceOf(step)) == step) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether an arrival is the lost folder that it looks like, and not a backup or a folder that got some of its
     * files.
     */
    private boolean hasMoved(int arrival, int folder) {
        int ownPlace = decisions.lostAtPlaceOf(arrival);
        int holder = holders.get(folder);
        int holdersLikeness = holder == NONE ? NONE : arrivals.get(holder, Field.LOOKS_LIKE);
        if (holdersLikeness != NONE && holdersLikeness == ownPlace) {
            // Each of two folders has the contents that the other's place used to have, so they have been swapped.
            return true;
        }
        if (!tree.lost.hasFewerChildrenThan(folder, 2 * arrivals.get(arrival, Field.LOOKS_LEAD))) {
            return false;
        }
        if (holder == NONE) {
            return ownPlace != NONE;
        }
        // Another folder has the lost folder's place. The arrival has moved from there if that other folder looks like
        // a third, or was made later than the arrival. A backup would itself be the younger of the two.
        return holdersLikeness != NONE || (ownPlace == NONE && arrivals.wasMadeAfter(holder, arrival));
    }

    /** Settles a dispute in favour of the place, and warns {@link FilePlaces} if the folder looks like another. */
    private void concede(int folder, int holder) {
        decisions.pair(holder, folder);
        if (arrivals.get(holder, Field.LOOKS_LIKE) != NONE) {
            arrivals.mark(holder, Flag.MAY_BE_ANOTHER);
        }
        // A folder whose ID is withheld stays unpaired, and would be disputed again in every round.
        sources.add(both(holder, folder));
    }
}
