package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.DiskWalk.Depth;
import dev.cairn.index.files.ScanReport.Change;
import dev.cairn.index.internal.table.PagePool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Brings the index below a directory into line with the disk, in three steps: a {@link DiskWalk} finds what has departed
 * and arrived, {@link Recognition} pairs the two, and {@link Admission} indexes the arrivals. The caller commits the log.
 *
 * <p>A scan of part of the tree must give the IDs that a scan of all would, and delete no more. So if the rest of the tree
 * could change a decision, the first two steps are made again from the root.
 */
final class ChangeScan {
    /** Why a scan is made. */
    enum Purpose {
        /** It only counts the changes, because lists of them could fill the heap. */
        OPENING,
        /** The same, after records were lost to damage. */
        REBUILD,
        REPORT,
        /** The database has just made the directory, or is about to remove it, so nothing is looked for in it. */
        OWN_WORK,
        /** It changes what {@link ScanPolicy#DETECT_ONLY} does, and looks as far as {@link ScanPolicy#REMOVE_NEW}. */
        FIND_STRANGERS
    }

    /**
     * What a scan found.
     *
     * @param strangers what {@link ScanPolicy#REMOVE_NEW} deletes, parents first
     * @param changedIds whether an ID has come, gone or moved, rather than only fingerprints
     */
    record Result(ScanReport report, List<Change> strangers, boolean changedIds) {}

    /** The part, the whole, and the whole again for what that brings to light. Only a restless tree needs more. */
    private static final int MAX_WALKS = 5;

    /** What one walk has found, and what was made of it. */
    private record Survey(DiskWalk walk, Arrivals arrivals, Recognition recognition) {}

    private final OpenDatabase database;
    private final ItemTree tree;
    private final ScanPolicy policy;
    private final Purpose purpose;

    ChangeScan(OpenDatabase database, ScanPolicy policy, Purpose purpose) {
        this.database = database;
        this.tree = database.tree;
        this.policy = policy;
        this.purpose = purpose;
    }

    /** If this throws, it has changed nothing. */
    Result scan(int top, boolean recursive) throws IOException {
        ItemId from = tree.id(top);
        if (purpose != Purpose.OWN_WORK) {
            database.fingerprinter.forgetMounts();
        }
        ScanScope scope = new ScanScope(tree.path(top), recursive);
        NewDisks newDisks = new NewDisks(database);
        Departures departures = new Departures(tree, database.log);
        try (DirectoryReader reader = DirectoryReader.open(database.locator.root())) {
            for (int walks = 1; ; walks++) {
                try (PagePool pool = new PagePool()) {
                    Arrivals arrivals = new Arrivals(pool);
                    DiskWalk walk = new DiskWalk(database, reader, arrivals, departures, scope, newDisks);
                    if (walks > 1) {
                        walk.run(tree.root, Depth.ALL);
                    } else if (top != tree.root && isKnownNotToBeDirectory(database.locator.absolutePath(top))) {
                        departures.add(top);
                    } else {
                        walk.run(top, depth(recursive));
                    }
                    UnlistedItems unlisted = new UnlistedItems(tree, arrivals, walk.unlistedItems());
                    unlisted.departThoseSeenElsewhere(departures, pool);
                    Survey survey = new Survey(walk, arrivals, recognize(arrivals, departures, pool));
                    if (walks == MAX_WALKS || !needsAnotherWalk(survey, departures, walks > 1 || scope.isWholeTree())) {
                        ChangeTally tally = admit(survey, departures, pool);
                        newDisks.markAsNew();
                        if (policy != ScanPolicy.DETECT_ONLY) {
                            newDisks.markIndexed(scope, walk.unreadable());
                        }
                        return tally.toResult(from, recursive, List.copyOf(walk.unreadable()), walk.unchangedCount());
                    }
                }
            }
        }
    }

    private boolean needsAnotherWalk(Survey survey, Departures departures, boolean sawWholeTree) {
        if (purpose == Purpose.OWN_WORK) {
            return false;
        }
        Arrivals arrivals = survey.arrivals;
        StrayedItems strays = new StrayedItems(database, arrivals);
        if (sawWholeTree) {
            return FoldersWithoutInodes.departSuspects(tree, arrivals, departures)
                    || strays.anyLookalikeHasLeft(survey.recognition::isUncertain);
        }
        IntPredicate isNew = arrival -> arrivals.get(arrival, Field.PREDECESSOR) == ItemCells.NONE;
        // A file that was edited and moved has only its name left, and that must be enough to save it from deletion.
        return IntStream.rangeClosed(1, arrivals.count()).anyMatch(survey.recognition::isUncertain)
                || (seeksStrangers() ? strays.anyNamesakeHasLeft(isNew, _ -> true) : strays.anyLookalikeHasLeft(isNew));
    }

    private ChangeTally admit(Survey survey, Departures departures, PagePool pool) {
        if (seeksStrangers()) {
            survey.recognition.markNamesakesOfLostItems();
            new UnlistedItems(tree, survey.arrivals, survey.walk.unlistedItems()).markNamesakes();
        }
        if (purpose == Purpose.REBUILD) {
            DoubtfulSlots.reserve(database, survey.arrivals, pool);
        }
        ChangeTally tally = new ChangeTally(tree, purpose == Purpose.REPORT || purpose == Purpose.FIND_STRANGERS);
        Admission admission = new Admission(database, survey.arrivals, departures, survey.recognition, tally);
        admission.run(policy);
        if (!admission.leavesMovesOpen()) {
            survey.walk.refreshes().apply(database);
        }
        return tally;
    }

    /** Nothing may be deleted before all that it holds has been seen. */
    private Depth depth(boolean recursive) {
        if (recursive) {
            return Depth.ALL;
        }
        return seeksStrangers() ? Depth.CHILDREN_AND_ARRIVALS : Depth.CHILDREN;
    }

    private boolean seeksStrangers() {
        return policy == ScanPolicy.REMOVE_NEW || purpose == Purpose.FIND_STRANGERS;
    }

    private Recognition recognize(Arrivals arrivals, Departures departures, PagePool pool) {
        Recognition recognition = new Recognition(tree, arrivals, departures, pool);
        if (tree.lost.size() > 0 && purpose == Purpose.OWN_WORK) {
            recognition.byPlaceAlone();
        } else if (tree.lost.size() > 0) {
            recognition.byAllEvidence(database.upgradedEpochNanos);
        }
        return recognition;
    }

    /** Whether a path is missing or is not a directory. It is false if the path cannot be examined. */
    private static boolean isKnownNotToBeDirectory(Path path) {
        return Files.notExists(path, NOFOLLOW_LINKS)
                || (Files.exists(path, NOFOLLOW_LINKS) && !Files.isDirectory(path, NOFOLLOW_LINKS));
    }
}
