package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.Pairing.NO_EVIDENCE;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import dev.cairn.index.internal.table.PagePool;
import java.util.function.IntPredicate;

/**
 * Decides which arrivals are lost items, from the strongest evidence to the weakest. It fills in each arrival's {@link
 * Field#PREDECESSOR} and {@link Field#FORMER_FOLDER}, and changes nothing in the tree.
 *
 * <p>A name alone is never evidence: one person's {@code profile.json} can go just as another's comes.
 */
final class Recognition {
    private final ItemTree tree;
    private final Arrivals arrivals;
    private final PagePool pool;
    private final Pairing pairing;
    private final Matches matches;
    private final Likenesses likenesses;
    private final FilePlaces filePlaces;

    Recognition(ItemTree tree, Arrivals arrivals, Departures departures, PagePool pool) {
        this.tree = tree;
        this.arrivals = arrivals;
        this.pool = pool;
        this.pairing = new Pairing(tree, arrivals, pool);
        this.matches = new Matches(tree, arrivals);
        this.likenesses = new Likenesses(tree, arrivals, pairing, matches);
        this.filePlaces = new FilePlaces(tree, arrivals, departures, matches);
    }

    /** Whether an arrival gets the ID of this lost item. */
    boolean isPredecessor(int item) {
        return matches.isPredecessor(item);
    }

    /**
     * Tries all the evidence that there is.
     *
     * @param upgradedEpochNanos when a log without fingerprints was last written, or 0 if this never was one
     */
    void byAllEvidence(long upgradedEpochNanos) {
        foldersByIdentity();
        // A file with hard links fits in several places, and its own folder says which is meant.
        byPlace(this::isSameFile);
        filesByIdentity();
        new HardLinkBackups(tree, arrivals, matches).settle(pool);
        // A restore keeps the stamps and no inode. Things may have changed places since, so looks outrank a bare place.
        likenesses.find(false);
        new FolderPlaces(tree, arrivals, matches).run();
        byPlace(this::isFileWithSameLooks);
        filePlaces.markBackups();
        likenesses.find(true);
        filePlaces.settle(new LostNamesakes(tree, matches, pool));
        filesByStamp(arrival -> matches.lostAtPlaceOf(arrival) != NONE);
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
        byPlace((arrival, _) -> !arrivals.is(arrival, Flag.OUT_OF_PLACE));
    }

    /** Whether an arrival may be the item that was lost from its place. */
    private interface Fit {
        boolean test(int arrival, int item);
    }

    private void byPlace(Fit fit) {
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            int item = matches.vacancyAt(arrival);
            if (item != NONE && fit.test(arrival, item)) {
                matches.pair(arrival, item);
            }
        }
    }

    private boolean isSameFile(int arrival, int item) {
        return !isDirectory(arrival) && hasIdentityOf(arrival, item);
    }

    private boolean hasIdentityOf(int arrival, int item) {
        return arrivals.fingerprint(arrival).isSameFileAs(tree.fingerprint(item));
    }

    private boolean isFileWithSameLooks(int arrival, int item) {
        return !isDirectory(arrival)
                && (arrivals.fingerprint(arrival).hasSameStampAs(tree.fingerprint(item))
                        || WholeSeconds.fits(arrivals.wholeSecondsKey(arrival), tree.fingerprint(item)));
    }

    /** Whether something that the walk has not seen could change what was decided about an arrival. */
    boolean isUncertain(int arrival) {
        int predecessor = arrivals.get(arrival, Field.PREDECESSOR);
        int former = arrivals.get(arrival, Field.FORMER_FOLDER);
        if (predecessor == NONE && former == NONE) {
            return arrivals.is(arrival, Flag.AMBIGUOUS);
        }
        return !hasIdentityOf(arrival, predecessor != NONE ? predecessor : former)
                || (!isDirectory(arrival) && arrivals.is(arrival, Flag.HAS_HARD_LINKS));
    }

    private void foldersByIdentity() {
        pairing.run(
                arrival -> isDirectory(arrival) ? identity(arrivals.fingerprint(arrival)) : NO_EVIDENCE,
                item -> tree.isDirectory(item) ? identity(tree.fingerprint(item)) : NO_EVIDENCE,
                false,
                matches::pair);
    }

    private void filesByIdentity() {
        pairing.run(
                arrival -> matches.isOpenFile(arrival) ? identity(arrivals.fingerprint(arrival)) : NO_EVIDENCE,
                item -> matches.isUnclaimedFile(item) ? identity(tree.fingerprint(item)) : NO_EVIDENCE,
                true,
                matches::pair);
    }

    /** A file that was edited and then moved has only its name left. That gives it no ID, but is reason to keep it. */
    void markNamesakesOfLostItems() {
        pairing.run(
                arrival -> matches.isOpenFile(arrival) ? kind(false) : NO_EVIDENCE,
                item -> matches.isUnclaimedFile(item) ? kind(false) : NO_EVIDENCE,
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
                arrival -> matches.isOpenFile(arrival)
                                && !arrivals.is(arrival, Flag.WRITTEN_HERE)
                                && takesPart.test(arrival)
                        ? arrivals.fingerprint(arrival).stamp()
                        : NO_EVIDENCE,
                item -> matches.isUnclaimedFile(item) ? tree.fingerprint(item).stamp() : NO_EVIDENCE,
                true,
                matches::pairAsCopy);
    }

    /** For items of a log without fingerprints. What is older than that log and not in it has come from somewhere. */
    private void byAge(long upgradedEpochNanos) {
        pairing.run(
                arrival ->
                        !matches.hasPredecessor(arrival) && isOlder(arrivals.fingerprint(arrival), upgradedEpochNanos)
                                ? kind(isDirectory(arrival))
                                : NO_EVIDENCE,
                item -> !matches.isPredecessor(item) && !tree.fingerprint(item).isKnown()
                        ? kind(tree.isDirectory(item))
                        : NO_EVIDENCE,
                true,
                matches::pairAsCopy);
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
                    && !matches.isFormerFolder(likely)
                    && tree.lost.contains(likely)
                    && tree.lost.hasFewerChildrenThan(likely, 2 * arrivals.get(arrival, Field.LEAD))) {
                matches.pairAsCopy(arrival, likely);
            }
            int parent = arrivals.get(arrival, Field.PARENT_ARRIVAL);
            int original = arrivals.get(arrival, isDirectory(arrival) ? Field.FORMER_FOLDER : Field.PREDECESSOR);
            if (parent != NONE && original != NONE && speaksForItsFolder(arrival, original)) {
                arrivals.vote(parent, Field.LIKELY_FOLDER, Field.LEAD, tree.parent(original));
            }
        }
    }

    /** Had an item moved with its folder on one file system, that would have been known by its own fingerprint. */
    private boolean speaksForItsFolder(int arrival, int original) {
        return arrivals.is(arrival, Flag.COPY)
                || !tree.fingerprint(tree.parent(original)).isKnown();
    }

    private boolean isDirectory(int arrival) {
        return arrivals.is(arrival, Flag.DIRECTORY);
    }
}
