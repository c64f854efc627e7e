package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.recognition.Pairing.NO_EVIDENCE;
import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.internal.table.PagePool;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;

/**
 * Decides which arrivals are lost items, from the strongest evidence to the weakest. A scan fills an
 * {@link ArrivalTable} and {@link Departures}, runs this, and then reads the decisions from that table. The only change
 * that recognition makes to the index is to add departures.
 *
 * <p>A name alone is never evidence: one person's {@code profile.json} can go just as another's comes.
 */
public final class Recognition {
    private final ItemIndex index;
    private final ItemTree tree;
    private final ArrivalTable arrivals;
    private final Departures departures;
    private final PagePool pool;
    private final UnlistedItems unlisted;
    private final Decisions decisions;
    private final Pairing pairing;

    /**
     * Takes the findings of one walk.
     *
     * @param unlistedFolders the directories in the index that the walk could not list
     */
    public Recognition(
            ItemIndex index,
            ArrivalTable arrivals,
            Departures departures,
            IntArrayList unlistedFolders,
            PagePool pool) {
        this.index = index;
        this.tree = index.tree();
        this.arrivals = arrivals;
        this.departures = departures;
        this.pool = pool;
        this.unlisted = new UnlistedItems(tree, arrivals, unlistedFolders);
        this.decisions = new Decisions(tree, arrivals);
        this.pairing = new Pairing(tree, arrivals, pool);
    }

    /**
     * Pairs arrivals with lost items.
     *
     * @param byPlaceAlone whether an arrival can only be the item that was lost from its own place
     */
    public void run(boolean byPlaceAlone) {
        unlisted.departThoseSeenElsewhere(departures, pool);
        if (tree.lost.size() > 0 && byPlaceAlone) {
            byPlaceAlone();
        } else if (tree.lost.size() > 0) {
            byAllEvidence(index.log().upgradedEpochNanos());
        }
    }

    /** Whether an arrival gets the ID of this lost item. */
    public boolean isPredecessor(int item) {
        return decisions.isPredecessor(item);
    }

    /**
     * After a walk of part of the tree, tells whether the rest of the tree could change a decision.
     *
     * @param seeksStrangers whether an arrival that is not recognized may be deleted
     */
    public boolean dependsOnRestOfTree(boolean seeksStrangers) {
        StrayedItems strays = new StrayedItems(index, arrivals);
        IntPredicate isNew = arrival -> !decisions.hasPredecessor(arrival);
        // A file that was edited and moved has only its name left, and that must be enough to save it from deletion.
        return IntStream.rangeClosed(1, arrivals.count()).anyMatch(this::isUncertain)
                || (seeksStrangers ? strays.anyNamesakeHasLeft(isNew, _ -> true) : strays.anyLookalikeHasLeft(isNew));
    }

    /**
     * After a walk of the whole tree, tells whether another would decide better. That is so if an item moved during the
     * walk, or if folders may have changed places unseen, which this call then makes depart.
     */
    public boolean prepareAnotherWalk() {
        return FoldersWithoutInodes.departSuspects(tree, arrivals, departures)
                || new StrayedItems(index, arrivals).anyLookalikeHasLeft(this::isUncertain);
    }

    /**
     * Makes each unpaired file ambiguous that has the name of a lost file, or of a file in a folder that could not be
     * listed. A file that was edited and then moved has only its name left. That gives it no ID, but is reason not to
     * delete it.
     */
    public void markNamesakes() {
        pairing.run(
                arrival -> decisions.isOpenFile(arrival) ? kind(false) : NO_EVIDENCE,
                item -> decisions.isUnclaimedFile(item) ? kind(false) : NO_EVIDENCE,
                true,
                (arrival, _) -> arrivals.mark(arrival, Flag.AMBIGUOUS));
        unlisted.markNamesakes();
    }

    private void byAllEvidence(long upgradedEpochNanos) {
        Likenesses likenesses = new Likenesses(tree, arrivals, pairing, decisions);
        FilePlaces filePlaces = new FilePlaces(tree, arrivals, departures, decisions);
        foldersByIdentity();
        // A file with hard links can turn up under several names, so the name in its own folder is preferred.
        byPlace(this::isSameFile);
        filesByIdentity();
        new HardLinkBackups(tree, arrivals, decisions).settle(pool);
        // A restore keeps sizes and times, but no inodes. Files may have changed places since, so a matching size and
        // time count for more than the place alone.
        likenesses.find(false);
        new FolderPlaces(tree, arrivals, decisions).run();
        byPlace(this::isFileWithSameLooks);
        filePlaces.markBackups();
        likenesses.find(true);
        filePlaces.settle(new LostNamesakes(tree, decisions, pool));
        filesByStamp(arrival -> decisions.lostAtPlaceOf(arrival) != NONE);
        byPlaceAlone();
        filesByStamp(_ -> true);
        if (upgradedEpochNanos != 0) {
            byAge(upgradedEpochNanos);
        }
        foldersByCopiedChildren();
        byPlaceAlone();
    }

    /** Gives each arrival the ID of what was lost from its place, in its own folder or in what that used to be. */
    private void byPlaceAlone() {
        byPlace((arrival, _) -> !arrivals.is(arrival, Flag.OUT_OF_PLACE));
    }

    /** Whether an arrival may be the item that was lost from its place. */
    private interface Fit {
        boolean test(int arrival, int item);
    }

    private void byPlace(Fit fit) {
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = decisions.vacancyAt(arrival);
            if (item != NONE && fit.test(arrival, item)) {
                decisions.pair(arrival, item);
            }
        }
    }

    private boolean isSameFile(int arrival, int item) {
        return !arrivals.isDirectory(arrival) && hasIdentityOf(arrival, item);
    }

    private boolean hasIdentityOf(int arrival, int item) {
        return arrivals.fingerprint(arrival).isSameFileAs(tree.fingerprint(item));
    }

    private boolean isFileWithSameLooks(int arrival, int item) {
        return !arrivals.isDirectory(arrival)
                && (arrivals.fingerprint(arrival).hasSameStampAs(tree.fingerprint(item))
                        || WholeSeconds.fits(arrivals.wholeSecondsKey(arrival), tree.fingerprint(item)));
    }

    /** Whether something that the walk has not seen could change what was decided about an arrival. */
    private boolean isUncertain(int arrival) {
        int predecessor = arrivals.get(arrival, Field.PREDECESSOR);
        int former = arrivals.get(arrival, Field.FORMER_FOLDER);
        if (predecessor == NONE && former == NONE) {
            return arrivals.is(arrival, Flag.AMBIGUOUS);
        }
        return !hasIdentityOf(arrival, predecessor != NONE ? predecessor : former)
                || (!arrivals.isDirectory(arrival) && arrivals.is(arrival, Flag.HAS_HARD_LINKS));
    }

    private void foldersByIdentity() {
        pairing.run(
                arrival -> arrivals.isDirectory(arrival) ? identity(arrivals.fingerprint(arrival)) : NO_EVIDENCE,
                item -> tree.isDirectory(item) ? identity(tree.fingerprint(item)) : NO_EVIDENCE,
                false,
                decisions::pair);
    }

    private void filesByIdentity() {
        pairing.run(
                arrival -> decisions.isOpenFile(arrival) ? identity(arrivals.fingerprint(arrival)) : NO_EVIDENCE,
                item -> decisions.isUnclaimedFile(item) ? identity(tree.fingerprint(item)) : NO_EVIDENCE,
                true,
                decisions::pair);
    }

    /** A hash of a fingerprint's inode and birth, or {@link Pairing#NO_EVIDENCE} if it has no inode. */
    static long identity(Fingerprint fingerprint) {
        return fingerprint.inode() == 0
                ? NO_EVIDENCE
                : Hashing.mix(Hashing.mix(0, fingerprint.inode()), fingerprint.createdEpochNanos()) | 1;
    }

    private void filesByStamp(IntPredicate takesPart) {
        pairing.run(
                arrival -> decisions.isOpenFile(arrival)
                                && !arrivals.is(arrival, Flag.WRITTEN_HERE)
                                && takesPart.test(arrival)
                        ? arrivals.fingerprint(arrival).stamp()
                        : NO_EVIDENCE,
                item -> decisions.isUnclaimedFile(item) ? tree.fingerprint(item).stamp() : NO_EVIDENCE,
                true,
                decisions::pairAsCopy);
    }

    /**
     * Pairs by name the items that a log without fingerprints recorded. An entry that was born before that log was last
     * written, and is not in it, must have been moved to where it is.
     */
    private void byAge(long upgradedEpochNanos) {
        pairing.run(
                arrival ->
                        !decisions.hasPredecessor(arrival) && isOlder(arrivals.fingerprint(arrival), upgradedEpochNanos)
                                ? kind(arrivals.isDirectory(arrival))
                                : NO_EVIDENCE,
                item -> !decisions.isPredecessor(item)
                                && !tree.fingerprint(item).isKnown()
                        ? kind(tree.isDirectory(item))
                        : NO_EVIDENCE,
                true,
                decisions::pairAsCopy);
    }

    private static boolean isOlder(Fingerprint fingerprint, long epochNanos) {
        return fingerprint.isKnown() && fingerprint.createdEpochNanos() <= epochNanos;
    }

    private static long kind(boolean directory) {
        return directory ? 1 : 2;
    }

    /**
     * Pairs the folders that were copied from another file system, which only their contents identify. Such a folder is
     * the lost one more than half of whose children were copied into it. Children are numbered after their folder, so
     * the loop runs backwards.
     */
    private void foldersByCopiedChildren() {
        for (int arrival = arrivals.count(); arrival >= 1; arrival--) {
            int likely = arrivals.get(arrival, Field.LIKELY_FOLDER);
            if (likely != NONE
                    && arrivals.get(arrival, Field.FORMER_FOLDER) == NONE
                    && !decisions.isFormerFolder(likely)
                    && tree.lost.contains(likely)
                    && tree.lost.hasFewerChildrenThan(likely, 2 * arrivals.get(arrival, Field.LEAD))) {
                decisions.pairAsCopy(arrival, likely);
            }
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            int original =
                    arrivals.get(arrival, arrivals.isDirectory(arrival) ? Field.FORMER_FOLDER : Field.PREDECESSOR);
            if (parent != NONE && original != NONE && speaksForItsFolder(arrival, original)) {
                arrivals.vote(parent, Field.LIKELY_FOLDER, Field.LEAD, tree.parent(original));
            }
        }
    }

    /**
     * Whether a recognized child is evidence of which folder it is in now. A child that kept its inode is not, unless
     * its old folder has no fingerprint: had that folder moved with it, the folder's own inode would have shown that.
     */
    private boolean speaksForItsFolder(int arrival, int original) {
        return arrivals.is(arrival, Flag.COPY)
                || !tree.fingerprint(tree.parent(original)).isKnown();
    }
}
