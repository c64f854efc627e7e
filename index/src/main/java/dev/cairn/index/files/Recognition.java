package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.Pairing.NO_EVIDENCE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import dev.cairn.index.internal.table.Hashing;
import dev.cairn.index.internal.table.PagePool;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.agrona.collections.Int2IntHashMap;

/**
 * Decides which arrivals are lost items, from the strongest evidence to the weakest. It fills in each arrival's {@link
 * Field#PREDECESSOR} and {@link Field#FORMER_FOLDER}, and changes nothing in the tree.
 *
 * <p>A name alone is never evidence: one person's {@code profile.json} can go just as another's comes.
 */
final class Recognition {
    private final ItemTree tree;
    private final Arrivals arrivals;
    private final Pairing pairing;
    private final BitSet predecessors = new BitSet();
    private final BitSet formerFolders = new BitSet();

    Recognition(ItemTree tree, Arrivals arrivals, PagePool pool) {
        this.tree = tree;
        this.arrivals = arrivals;
        this.pairing = new Pairing(tree, arrivals, pool);
    }

    /** Whether an arrival gets the ID of this lost item. */
    boolean isPredecessor(int item) {
        return predecessors.get(item);
    }

    /**
     * Tries all the evidence that there is.
     *
     * @param upgradedEpochNanos when a log without fingerprints was last written, or 0 if this never was one
     */
    void byAllEvidence(long upgradedEpochNanos) {
        foldersByIdentity();
        // A file with hard links fits in several places, and its own folder says which is meant.
        byPlace(Fingerprint::isSameFileAs, false);
        filesByIdentity();
        takeIdsBackFromBackups();
        // A restored backup has other inodes and the same stamps. Its files may have changed places since, so a stamp
        // outranks a bare place. Elsewhere it does not, or the ID of an edited file would go to its backup.
        byPlace(Fingerprint::hasSameStampAs, true);
        filesByStamp(arrival -> lostAtPlaceOf(arrival) != NONE);
        byPlaceAlone();
        filesByStamp(_ -> true);
        if (upgradedEpochNanos != 0) {
            byAge(upgradedEpochNanos);
        }
        foldersByCopiedChildren();
        byPlaceAlone();
    }

    /** Gives each arrival the ID of what was lost from its place, in its own folder or in what that used to be. */
    void byPlaceAlone() {
        byPlace((_, _) -> true, true);
    }

    private void byPlace(BiPredicate<Fingerprint, Fingerprint> fits, boolean foldersToo) {
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = hasPredecessor(arrival) ? NONE : lostAtPlaceOf(arrival);
            if (item != NONE
                    && !predecessors.get(item)
                    && (isDirectory(arrival)
                            ? foldersToo
                            : fits.test(arrivals.fingerprint(arrival), tree.fingerprint(item)))) {
                pair(arrival, item);
            }
        }
    }

    private int lostAtPlaceOf(int arrival) {
        int folder = arrivals.parentBy(arrival, Field.FORMER_FOLDER);
        return folder == NONE ? NONE : tree.lost.at(folder, arrivals.name(arrival), isDirectory(arrival));
    }

    private void foldersByIdentity() {
        pairing.run(
                arrival -> isDirectory(arrival) ? identity(arrivals.fingerprint(arrival)) : NO_EVIDENCE,
                item -> tree.isDirectory(item) ? identity(tree.fingerprint(item)) : NO_EVIDENCE,
                false,
                this::pair);
    }

    private void filesByIdentity() {
        pairing.run(
                arrival -> isOpenFile(arrival) ? identity(arrivals.fingerprint(arrival)) : NO_EVIDENCE,
                item -> isUnclaimedFile(item) ? identity(tree.fingerprint(item)) : NO_EVIDENCE,
                true,
                this::pair);
    }

    /** An item whose inode is elsewhere and whose place has a new file was either moved, or backed up and then saved. */
    private void takeIdsBackFromBackups() {
        Int2IntHashMap successors = new Int2IntHashMap(NONE);
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = isOpenFile(arrival) ? lostAtPlaceOf(arrival) : NONE;
            if (item != NONE && predecessors.get(item)) {
                successors.put(item, arrival);
            }
        }
        HardLinkBackups backups = successors.isEmpty() ? null : new HardLinkBackups(arrivals);
        for (int arrival = 1; backups != null && arrival <= arrivals.count(); arrival++) {
            int item = arrivals.get(arrival, Field.PREDECESSOR);
            int successor = successors.get(item);
            if (successor != NONE && successor != arrival && backups.isBackup(arrival, successor)) {
                arrivals.set(arrival, Field.PREDECESSOR, NONE);
                arrivals.mark(arrival, Flag.AMBIGUOUS);
                arrivals.set(successor, Field.PREDECESSOR, item);
            }
        }
    }

    /** A file that was edited and then moved has only its name left. That gives it no ID, but is reason to keep it. */
    void markNamesakesOfLostItems() {
        pairing.run(
                arrival -> isOpenFile(arrival) ? kind(false) : NO_EVIDENCE,
                item -> isUnclaimedFile(item) ? kind(false) : NO_EVIDENCE,
                true,
                (arrival, _) -> arrivals.mark(arrival, Flag.AMBIGUOUS));
    }

    static long identity(Fingerprint fingerprint) {
        return fingerprint.inode() == 0
                ? NO_EVIDENCE
                : Hashing.mix(Hashing.mix(0, fingerprint.inode()), fingerprint.createdEpochNanos()) | 1;
    }

    private void filesByStamp(IntPredicate takesPart) {
        pairing.run(
                arrival -> isOpenFile(arrival) && !arrivals.is(arrival, Flag.WRITTEN_HERE) && takesPart.test(arrival)
                        ? arrivals.fingerprint(arrival).stamp()
                        : NO_EVIDENCE,
                item -> isUnclaimedFile(item) ? tree.fingerprint(item).stamp() : NO_EVIDENCE,
                true,
                this::pairAsCopy);
    }

    /** For items of a log without fingerprints. What is older than that log and not in it has come from somewhere. */
    private void byAge(long upgradedEpochNanos) {
        pairing.run(
                arrival -> !hasPredecessor(arrival) && isOlder(arrivals.fingerprint(arrival), upgradedEpochNanos)
                        ? kind(isDirectory(arrival))
                        : NO_EVIDENCE,
                item -> !predecessors.get(item) && !tree.fingerprint(item).isKnown()
                        ? kind(tree.isDirectory(item))
                        : NO_EVIDENCE,
                true,
                this::pairAsCopy);
    }

    private static boolean isOlder(Fingerprint fingerprint, long epochNanos) {
        return fingerprint.isKnown() && fingerprint.createdEpochNanos() <= epochNanos;
    }

    private static long kind(boolean directory) {
        return directory ? 1 : 2;
    }

    /**
     * A folder that came from another file system has nothing to be known by but what it holds. It is the lost folder
     * more than half of whose children were copied into it. Children come after their folder, so this goes backwards.
     */
    private void foldersByCopiedChildren() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            int likely = arrivals.get(arrival, Field.LIKELY_FOLDER);
            if (likely != NONE
                    && arrivals.get(arrival, Field.FORMER_FOLDER) == NONE
                    && !formerFolders.get(likely)
                    && tree.lost.contains(likely)
                    && tree.lost.hasFewerChildrenThan(likely, 2 * arrivals.get(arrival, Field.LEAD))) {
                pairAsCopy(arrival, likely);
            }
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            int original = arrivals.get(arrival, isDirectory(arrival) ? Field.FORMER_FOLDER : Field.PREDECESSOR);
            if (parent != NONE && original != NONE && speaksForItsFolder(arrival, original)) {
                vote(parent, tree.parent(original));
            }
        }
    }

    /** Had an item moved with its folder on one file system, that would have been known by its own fingerprint. */
    private boolean speaksForItsFolder(int arrival, int original) {
        return arrivals.is(arrival, Flag.COPY)
                || !tree.fingerprint(tree.parent(original)).isKnown();
    }

    /** Boyer and Moore's majority vote. */
    private void vote(int arrival, int folder) {
        int lead = arrivals.get(arrival, Field.LEAD);
        if (lead == 0) {
            arrivals.set(arrival, Field.LIKELY_FOLDER, folder);
        }
        arrivals.set(arrival, Field.LEAD, arrivals.get(arrival, Field.LIKELY_FOLDER) == folder ? lead + 1 : lead - 1);
    }

    private void pairAsCopy(int arrival, int item) {
        arrivals.mark(arrival, Flag.COPY);
        pair(arrival, item);
    }

    /** An ID holds a name, so a renamed folder passes on only its children. */
    private void pair(int arrival, int item) {
        if (!hasPredecessor(arrival)
                && !predecessors.get(item)
                && Arrays.equals(arrivals.name(arrival), tree.name(item))) {
            arrivals.set(arrival, Field.PREDECESSOR, item);
            predecessors.set(item);
        }
        if (isDirectory(arrival) && arrivals.get(arrival, Field.FORMER_FOLDER) == NONE && !formerFolders.get(item)) {
            arrivals.set(arrival, Field.FORMER_FOLDER, item);
            formerFolders.set(item);
        }
    }

    private boolean hasPredecessor(int arrival) {
        return arrivals.get(arrival, Field.PREDECESSOR) != NONE;
    }

    private boolean isDirectory(int arrival) {
        return arrivals.is(arrival, Flag.DIRECTORY);
    }

    private boolean isOpenFile(int arrival) {
        return !isDirectory(arrival) && !hasPredecessor(arrival);
    }

    private boolean isUnclaimedFile(int item) {
        return !tree.isDirectory(item) && !predecessors.get(item);
    }
}
