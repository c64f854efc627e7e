package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.index.files.DiskWalk.Depth;
import dev.cairn.index.files.ScanReport.Change;
import dev.cairn.index.files.ScanReport.Unreadable;
import dev.cairn.index.internal.table.PagePool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Brings the index below a directory into line with the disk, in three steps: a {@link DiskWalk} finds what has departed
 * and arrived, {@link Recognition} pairs the two, and {@link Admission} indexes the arrivals. The caller commits the log.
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
        try (DirectoryReader reader = DirectoryReader.open(database.locator.root());
                PagePool pool = new PagePool()) {
            Arrivals arrivals = new Arrivals(pool);
            Departures departures = new Departures(tree, database.log);
            DiskWalk walk = new DiskWalk(database, reader, arrivals, departures);
            if (seeksStrangers()) {
                walk.noteMountPoints(MountPoints.within(database.locator.root()));
            }
            if (top != tree.root && isKnownNotToBeDirectory(database.locator.absolutePath(top))) {
                departures.add(top);
            } else {
                walk.run(top, depth(recursive));
            }
            if (purpose != Purpose.OWN_WORK && (top != tree.root || !recursive)) {
                StrayedItems.depart(database, arrivals, departures, item -> isInSight(item, top, recursive));
            }
            Recognition recognition = recognize(arrivals, pool);
            if (seeksStrangers()) {
                recognition.markNamesakesOfLostItems();
            }
            if (purpose == Purpose.REBUILD) {
                DoubtfulSlots.reserve(database, arrivals, pool);
            }
            ChangeTally tally = new ChangeTally(tree, purpose == Purpose.REPORT || purpose == Purpose.FIND_STRANGERS);
            new Admission(database, arrivals, departures, recognition, tally).run(policy);
            List<Unreadable> unreadable = List.copyOf(walk.unreadable());
            return tally.toResult(from, recursive, unreadable, walk.unchangedCount());
        }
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

    /** Whether the walk has been at an item's place or through it, and so has had its say on it. */
    private boolean isInSight(int item, int top, boolean recursive) {
        return tree.isWithin(top, item) || (recursive ? tree.isWithin(item, top) : tree.parent(item) == top);
    }

    private Recognition recognize(Arrivals arrivals, PagePool pool) {
        Recognition recognition = new Recognition(tree, arrivals, pool);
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
