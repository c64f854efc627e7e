package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;

/**
 * Gives a scan's arrivals their IDs, and indexes those that its policy lets in. The others are in the tree, and not in
 * the log, until all have been seen, so that each is reported with the ID that it would get.
 */
final class Admission {
    private final ItemTree tree;
    private final IdLog log;
    private final Arrivals arrivals;
    private final Departures departures;
    private final Recognition recognition;
    private final ChangeTally tally;

    /** The departed items that are at their paths after all. */
    private final BitSet stayers = new BitSet();

    /** For each arrival that is not let in: its item, and then its parent as a lost item or {@link ItemCells#NONE}. */
    private final IntArrayList provisional = new IntArrayList();

    private boolean leavesMovesOpen;

    /** Whether an arrival that may be an item is left out. A later scan must find the same reason not to delete it. */
    private boolean leavesDoubtsOpen;

    /** A lost directory that nobody has looked into, and the item that has taken over from it. */
    private record Handover(int from, int to) {}

    Admission(
            OpenDatabase database,
            Arrivals arrivals,
            Departures departures,
            Recognition recognition,
            ChangeTally tally) {
        this.tree = database.tree;
        this.log = database.log;
        this.arrivals = arrivals;
        this.departures = departures;
        this.recognition = recognition;
        this.tally = tally;
    }

    void run(ScanPolicy policy) {
        markStayers();
        markWanted();
        leavesMovesOpen = policy == ScanPolicy.DETECT_ONLY
                && IntStream.rangeClosed(1, arrivals.count()).anyMatch(this::mayHaveMoved);
        leavesDoubtsOpen =
                leavesMovesOpen && IntStream.rangeClosed(1, arrivals.count()).anyMatch(this::isInDoubt);
        departures.forEach(item -> {
            if (!stayers.get(item)) {
                tally.removed(item);
            }
        });
        try {
            for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
                admit(arrival, policy);
            }
        } finally {
            // These must leave before a commit, whose checkpoint may write the whole tree to the log.
            withdrawProvisional();
        }
    }

    /**
     * Whether an item that has moved, or may have, is left for a later scan to index. Folders then keep the fingerprints
     * that they had, so that the later scan has the same evidence as this one.
     */
    boolean leavesMovesOpen() {
        return leavesMovesOpen;
    }

    private boolean mayHaveMoved(int arrival) {
        return !arrivals.is(arrival, Flag.STAYS)
                && (arrivals.is(arrival, Flag.AMBIGUOUS)
                        || arrivals.get(arrival, Field.PREDECESSOR) != NONE
                        || arrivals.get(arrival, Field.FORMER_FOLDER) != NONE);
    }

    private boolean isInDoubt(int arrival) {
        return !arrivals.is(arrival, Flag.STAYS) && arrivals.is(arrival, Flag.AMBIGUOUS);
    }

    /** An editor's save, a restored backup and a mount all put another inode at an item's path. */
    private void markStayers() {
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = arrivals.get(arrival, Field.PREDECESSOR);
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            if (item != NONE
                    && departures.contains(item)
                    && (parent == NONE || arrivals.is(parent, Flag.STAYS))
                    && tree.parent(item) == arrivals.parentBy(arrival, Field.PREDECESSOR)) {
                arrivals.mark(arrival, Flag.STAYS);
                stayers.set(item);
                if (unseenFolderOf(arrival) == item) {
                    markUnseenAsStayers(item);
                }
            }
        }
    }

    private void markUnseenAsStayers(int directory) {
        for (int item = directory; item != NONE; item = tree.lost.next(item, directory)) {
            stayers.set(item, item == directory || (isUnaccountedFor(item) && stayers.get(tree.parent(item))));
        }
    }

    private void markWanted() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            if (arrivals.is(arrival, Flag.WANTED)
                    || arrivals.is(arrival, Flag.PROTECTED)
                    || arrivals.is(arrival, Flag.MOUNTED)
                    || arrivals.is(arrival, Flag.AMBIGUOUS)
                    || arrivals.get(arrival, Field.PREDECESSOR) != NONE
                    || arrivals.get(arrival, Field.FORMER_FOLDER) != NONE) {
                arrivals.mark(arrival, Flag.WANTED);
                int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
                if (parent != NONE) {
                    arrivals.mark(parent, Flag.WANTED);
                }
            }
        }
    }

    private void admit(int arrival, ScanPolicy policy) {
        boolean stays = arrivals.is(arrival, Flag.STAYS);
        boolean wanted = arrivals.is(arrival, Flag.WANTED);
        boolean inScope = !arrivals.is(arrival, Flag.OUT_OF_SCOPE);
        if (!inScope && !wanted) {
            return;
        }
        boolean indexed = stays || policy == ScanPolicy.ADD_NEW || (policy == ScanPolicy.REMOVE_NEW && wanted);
        int predecessor = arrivals.get(arrival, Field.PREDECESSOR);
        ItemId id = predecessor != NONE ? tree.id(predecessor) : newId(arrival);
        int item = indexed ? index(arrival, id) : addProvisionally(arrival, id);
        arrivals.set(arrival, Field.ITEM, item);
        if (!inScope && stays) {
            return;
        }
        if (!wanted) {
            tally.stranger(item);
        }
        if (stays) {
            tally.stayed();
        } else if (policy == ScanPolicy.REMOVE_NEW && !wanted) {
            tally.deleted();
        } else {
            tally.added(item, indexed);
        }
    }

    private ItemId newId(int arrival) {
        byte[] name = arrivals.name(arrival);
        return arrivals.is(arrival, Flag.SLOT_UNKNOWN) ? DoubtfulSlots.farId(tree, name) : tree.freeId(name);
    }

    private int index(int arrival, ItemId id) {
        ItemId parent = tree.id(arrivals.parentBy(arrival, Field.ITEM));
        log.apply(IdRecord.add(id, parent, arrivals.is(arrival, Flag.DIRECTORY), fingerprintToLog(arrival)));
        int item = tree.find(id);
        int former = arrivals.get(arrival, Field.FORMER_FOLDER);
        if (former != NONE && !recognition.isPredecessor(former) && !leavesMovesOpen) {
            // The folder's old ID stays reserved, but must not vie for it when it is renamed again.
            log.apply(IdRecord.setFingerprint(tree.id(former), Fingerprint.NONE));
        }
        if (unseenFolderOf(arrival) != NONE) {
            carryOverUnseen(new Handover(former, item));
        }
        return item;
    }

    private Fingerprint fingerprintToLog(int arrival) {
        Fingerprint now = arrivals.fingerprint(arrival);
        if (!arrivals.is(arrival, Flag.DIRECTORY)) {
            return leavesDoubtsOpen ? tree.fingerprint(arrivals.get(arrival, Field.PREDECESSOR)) : now;
        }
        if (arrivals.is(arrival, Flag.MOUNT_POINT)) {
            // NewDisks logs it, once all on the disk is indexed.
            return Fingerprint.NONE;
        }
        if (leavesMovesOpen && arrivals.is(arrival, Flag.LISTED)) {
            return tree.fingerprint(arrivals.get(arrival, Field.PREDECESSOR));
        }
        return arrivals.is(arrival, Flag.LISTED) ? now : now.withoutStamp();
    }

    /** What an arrival used to be, if it is a directory that was not listed. Its items are presumed to be still in it. */
    private int unseenFolderOf(int arrival) {
        return arrivals.is(arrival, Flag.LISTED) ? NONE : arrivals.get(arrival, Field.FORMER_FOLDER);
    }

    private boolean isUnaccountedFor(int item) {
        return departures.contains(item) && !recognition.isPredecessor(item);
    }

    private void carryOverUnseen(Handover top) {
        Deque<Handover> pending = new ArrayDeque<>(List.of(top));
        while (!pending.isEmpty()) {
            Handover handover = pending.poll();
            List<Integer> children = new ArrayList<>();
            tree.lost.forEachChild(handover.from, children::add);
            for (int child : children) {
                if (isUnaccountedFor(child)) {
                    boolean directory = tree.isDirectory(child);
                    log.apply(IdRecord.add(tree.id(child), tree.id(handover.to), directory, tree.fingerprint(child)));
                    if (!stayers.get(child)) {
                        tally.added(child, true);
                    }
                    pending.add(new Handover(child, child));
                }
            }
        }
    }

    private int addProvisionally(int arrival, ItemId id) {
        int predecessor = arrivals.get(arrival, Field.PREDECESSOR);
        int formerParent = predecessor == NONE ? NONE : tree.parent(predecessor);
        int item = tree.add(id, arrivals.parentBy(arrival, Field.ITEM), arrivals.is(arrival, Flag.DIRECTORY));
        provisional.addInt(item);
        provisional.addInt(formerParent);
        return item;
    }

    private void withdrawProvisional() {
        while (!provisional.isEmpty()) {
            int formerParent = provisional.popInt();
            int item = provisional.popInt();
            if (formerParent == NONE) {
                tree.remove(item);
            } else {
                tree.loseAgain(item, formerParent);
            }
        }
    }
}
