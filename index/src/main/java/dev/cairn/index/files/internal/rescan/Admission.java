package dev.cairn.index.files.internal.rescan;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.idlog.IdLog;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.recognition.ArrivalTable;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Mark;
import dev.cairn.index.files.internal.recognition.Departures;
import dev.cairn.index.files.internal.recognition.Recognition;
import dev.cairn.index.files.internal.rescan.ScanKind.Admits;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.SequencedMap;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;

/**
 * Gives a scan's arrivals their IDs, and indexes those that the kind of scan admits. The others are added
 * <i>provisionally</i>: they are in the tree, but not in the log, until all arrivals have been seen. So each is
 * reported with the ID that it would get.
 */
final class Admission {
    private final ItemTree tree;
    private final IdLog log;
    private final ArrivalTable arrivals;
    private final Departures departures;
    private final Recognition recognition;
    private final ChangeListener listener;

    /** The departed items whose IDs stay at their paths, and which are therefore not reported as removed. */
    private final BitSet stayers = new BitSet();

    /** Two numbers for each provisional item: the item, and the parent that it had as a lost item, if it was one. */
    private final IntArrayList provisional = new IntArrayList();

    private long changedCount;
    private long stayedCount;
    private boolean changedIds;
    private boolean leavesMovesOpen;

    /**
     * Whether an ambiguous arrival is left unindexed. Files then keep their old fingerprints too, so that a later scan
     * finds the same doubt, and does not delete that arrival.
     */
    private boolean leavesDoubtsOpen;

    /** A lost directory, and the item that it has become, whose children the walk has not listed. */
    private record Handover(int from, int to) {}

    Admission(
            ItemIndex index,
            ArrivalTable arrivals,
            Departures departures,
            Recognition recognition,
            ChangeListener listener) {
        this.tree = index.tree();
        this.log = index.log();
        this.arrivals = arrivals;
        this.departures = departures;
        this.recognition = recognition;
        this.listener = listener;
    }

    void run(Admits admits) {
        markStayers();
        markWanted();
        leavesMovesOpen = admits == Admits.NOTHING
                && IntStream.rangeClosed(1, arrivals.count()).anyMatch(this::mayHaveMoved);
        leavesDoubtsOpen =
                leavesMovesOpen && IntStream.rangeClosed(1, arrivals.count()).anyMatch(this::isInDoubt);
        departures.forEach(item -> {
            if (!stayers.get(item)) {
                changedCount++;
                changedIds = true;
                listener.removed(item);
            }
        });
        try {
            for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
                admit(arrival, admits);
            }
        } finally {
            // Provisional items must be gone before a commit, whose checkpoint may write the whole tree to the log.
            withdrawProvisional();
        }
    }

    /**
     * Whether an item that has moved, or may have, is left for a later scan to index. Folders then keep the
     * fingerprints that they had, so that the later scan has the same evidence as this one.
     */
    boolean leavesMovesOpen() {
        return leavesMovesOpen;
    }

    /** Adds the counts of the changes to what the walk found. */
    ScanSummary summary(long unchangedCount, SequencedMap<Path, IOException> unreadable) {
        return new ScanSummary(unchangedCount + stayedCount, changedCount, changedIds, unreadable);
    }

    private boolean mayHaveMoved(int arrival) {
        return !arrivals.is(arrival, Mark.STAYS)
                && (arrivals.isAmbiguous(arrival)
                        || arrivals.predecessor(arrival) != NONE
                        || arrivals.formerFolder(arrival) != NONE);
    }

    private boolean isInDoubt(int arrival) {
        return !arrivals.is(arrival, Mark.STAYS) && arrivals.isAmbiguous(arrival);
    }

    /** Finds the arrivals that replace an item at its own path, as after an editor's save, a restore or a mount. */
    private void markStayers() {
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = arrivals.predecessor(arrival);
            int parent = arrivals.parentArrival(arrival);
            if (item != NONE
                    && departures.contains(item)
                    && (parent == NONE || arrivals.is(parent, Mark.STAYS))
                    && tree.parent(item) == arrivals.predecessorOfParent(arrival)) {
                arrivals.mark(arrival, Mark.STAYS);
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
            if (arrivals.is(arrival, Mark.WANTED)
                    || arrivals.is(arrival, Mark.PROTECTED)
                    || arrivals.is(arrival, Mark.MOUNTED)
                    || arrivals.isAmbiguous(arrival)
                    || arrivals.predecessor(arrival) != NONE
                    || arrivals.formerFolder(arrival) != NONE) {
                arrivals.mark(arrival, Mark.WANTED);
                int parent = arrivals.parentArrival(arrival);
                if (parent != NONE) {
                    arrivals.mark(parent, Mark.WANTED);
                }
            }
        }
    }

    private void admit(int arrival, Admits admits) {
        boolean stays = arrivals.is(arrival, Mark.STAYS);
        boolean wanted = arrivals.is(arrival, Mark.WANTED);
        boolean inScope = !arrivals.is(arrival, Mark.OUT_OF_SCOPE);
        if (!inScope && !wanted) {
            return;
        }
        boolean indexed = stays || admits == Admits.ALL || (admits == Admits.ALL_BUT_STRANGERS && wanted);
        int predecessor = arrivals.predecessor(arrival);
        RawId id = predecessor != NONE ? tree.id(predecessor) : newId(arrival);
        int item = indexed ? index(arrival, id) : addProvisionally(arrival, id);
        arrivals.setItem(arrival, item);
        if (!inScope && stays) {
            return;
        }
        if (!wanted) {
            listener.stranger(item);
        }
        if (stays) {
            stayedCount++;
        } else if (admits == Admits.ALL_BUT_STRANGERS && !wanted) {
            changedCount++;
        } else {
            reportAdded(item, indexed);
        }
    }

    private void reportAdded(int item, boolean indexed) {
        changedCount++;
        changedIds |= indexed;
        listener.added(item);
    }

    private RawId newId(int arrival) {
        byte[] name = arrivals.name(arrival);
        return arrivals.is(arrival, Mark.SLOT_UNKNOWN) ? DoubtfulSlots.farId(tree, name) : tree.freeId(name);
    }

    private int index(int arrival, RawId id) {
        RawId parent = tree.id(arrivals.parentItem(arrival));
        log.apply(IdRecord.add(id, parent, arrivals.isDirectory(arrival), fingerprintToLog(arrival)));
        int item = tree.find(id);
        int former = arrivals.formerFolder(arrival);
        if (former != NONE && !recognition.isPredecessor(former) && !leavesMovesOpen) {
            // The folder was renamed. Its old ID stays lost, and drops the fingerprint, so that only the new ID fits
            // the folder if it is renamed again.
            log.apply(IdRecord.setFingerprint(tree.id(former), Fingerprint.NONE));
        }
        if (unseenFolderOf(arrival) != NONE) {
            carryOverUnseen(new Handover(former, item));
        }
        return item;
    }

    private Fingerprint fingerprintToLog(int arrival) {
        Fingerprint now = arrivals.fingerprint(arrival);
        if (!arrivals.isDirectory(arrival)) {
            return leavesDoubtsOpen ? tree.fingerprint(arrivals.predecessor(arrival)) : now;
        }
        if (arrivals.is(arrival, Mark.MOUNT_POINT)) {
            // NewDisks logs the fingerprint, once all on the disk is indexed.
            return Fingerprint.NONE;
        }
        if (leavesMovesOpen && arrivals.is(arrival, Mark.LISTED)) {
            return tree.fingerprint(arrivals.predecessor(arrival));
        }
        return arrivals.is(arrival, Mark.LISTED) ? now : now.withoutStamp();
    }

    /** For a directory that was not listed, the lost one that it used to be, whose items are presumed to be in it. */
    private int unseenFolderOf(int arrival) {
        return arrivals.is(arrival, Mark.LISTED) ? NONE : arrivals.formerFolder(arrival);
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
                        reportAdded(child, true);
                    }
                    pending.add(new Handover(child, child));
                }
            }
        }
    }

    private int addProvisionally(int arrival, RawId id) {
        int predecessor = arrivals.predecessor(arrival);
        int formerParent = predecessor == NONE ? NONE : tree.parent(predecessor);
        int item = tree.add(id, arrivals.parentItem(arrival), arrivals.isDirectory(arrival));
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
