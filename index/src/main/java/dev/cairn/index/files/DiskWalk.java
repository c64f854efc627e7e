package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.DirectoryReader.Child;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import dev.cairn.index.files.ScanReport.Unreadable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds the index below a directory against the disk. An item that is not at its place departs, as does one whose place
 * another file has taken, and whatever else is on the disk arrives. The walk is depth first in order of name, so that new
 * items get the same slots however the file system orders its entries.
 *
 * <p>A listing gives each name's inode for nothing, so only the children of a directory that has changed are examined.
 */
final class DiskWalk {
    private static final byte[] SELF = {'.'};

    /** How far below its first directory a walk goes. */
    enum Depth {
        CHILDREN,
        /** Also through all of each directory that arrives, in search of items that were moved there. */
        CHILDREN_AND_ARRIVALS,
        ALL
    }

    private final OpenDatabase database;
    private final ItemTree tree;
    private final DirectoryReader reader;
    private final Arrivals arrivals;
    private final Departures departures;
    private final FileStatus status = new FileStatus();
    private final Deque<Level> levels = new ArrayDeque<>();
    private final List<Unreadable> unreadable = new ArrayList<>();
    private Set<Path> mountPoints = Set.of();
    private @Nullable Level readersLevel;
    private long unchangedCount;

    /**
     * A directory that the walk is inside, with the children that it has yet to visit. It is an item or an arrival, and
     * the other number is {@link ItemCells#NONE}.
     */
    @SuppressWarnings("ArrayRecordComponent") // Levels are never compared whole.
    private record Level(byte[] path, int item, int arrival, boolean hasChanged, Iterator<Child> children) {}

    DiskWalk(OpenDatabase database, DirectoryReader reader, Arrivals arrivals, Departures departures) {
        this.database = database;
        this.tree = database.tree;
        this.reader = reader;
        this.arrivals = arrivals;
        this.departures = departures;
    }

    /** Has whatever arrives at one of these absolute paths marked as mounted, with all below it. */
    void noteMountPoints(Set<Path> paths) {
        mountPoints = paths;
    }

    List<Unreadable> unreadable() {
        return unreadable;
    }

    long unchangedCount() {
        return unchangedCount;
    }

    void run(int top, Depth depth) {
        byte[] path = tree.path(top);
        Fingerprint now = examine(path, SELF);
        // If another directory has taken the place of this one, a scan from further up must still be able to tell.
        boolean displaced = top != tree.root && tree.fingerprint(top).isDisplacedBy(now.inode());
        enterItem(path, top, displaced ? Fingerprint.NONE : now);
        while (!levels.isEmpty()) {
            Level level = levels.getFirst();
            if (level.children.hasNext()) {
                visit(level, level.children.next(), depth);
            } else {
                levels.pop();
            }
        }
    }

    private void visit(Level level, Child child, Depth depth) {
        int item = level.item == NONE ? NONE : tree.child(level.item, child.name());
        Fingerprint before = item == NONE ? Fingerprint.NONE : tree.fingerprint(item);
        if (!child.directory() && !level.hasChanged && before.isKnown() && !before.isDisplacedBy(child.inode())) {
            unchangedCount++;
            return;
        }
        Fingerprint now = examine(level, child.name());
        if (item != NONE && !before.isDisplacedBy(now.inode())) {
            unchangedCount++;
            if (!child.directory()) {
                refresh(item, now);
            } else if (depth == Depth.ALL) {
                enterItem(PathBytes.join(level.path, child.name()), item, now);
            }
            return;
        }
        if (item != NONE) {
            departures.add(item);
        }
        int arrival = addArrival(level, child, now);
        if (depth != Depth.ALL && level.arrival != NONE) {
            arrivals.mark(arrival, Flag.OUT_OF_SCOPE);
        }
        if (child.directory() && depth != Depth.CHILDREN) {
            enterArrival(PathBytes.join(level.path, child.name()), arrival);
        }
    }

    /** The status is still the child's, if that could be examined. */
    private int addArrival(Level level, Child child, Fingerprint now) {
        int arrival =
                arrivals.add(child.name(), child.directory(), now, now.isKnown() ? status.changedEpochNanos() : 0);
        arrivals.set(arrival, Field.PARENT_ITEM, level.item);
        arrivals.set(arrival, Field.PARENT_ARRIVAL, level.arrival);
        if (now.inode() != 0 && status.changedEpochNanos() <= status.modifiedEpochNanos()) {
            arrivals.mark(arrival, Flag.WRITTEN_HERE);
        }
        if (now.inode() != 0 && !child.directory() && status.linkCount() > 1) {
            arrivals.mark(arrival, Flag.HAS_HARD_LINKS);
        }
        if ((level.arrival != NONE && arrivals.is(level.arrival, Flag.MOUNTED))
                || (!mountPoints.isEmpty() && mountPoints.contains(absolute(level.path, child)))) {
            arrivals.mark(arrival, Flag.MOUNTED);
        }
        return arrival;
    }

    private void enterItem(byte[] path, int directory, Fingerprint now) {
        List<Child> children = list(path, NONE);
        if (children != null) {
            departMissing(directory, children);
            boolean hasChanged = !now.hasSameStampAs(tree.fingerprint(directory));
            refresh(directory, now);
            push(new Level(path, directory, NONE, hasChanged, children.iterator()));
        }
    }

    private void enterArrival(byte[] path, int arrival) {
        List<Child> children = list(path, arrival);
        arrivals.mark(arrival, children == null ? Flag.PROTECTED : Flag.LISTED);
        if (children != null) {
            push(new Level(path, NONE, arrival, true, children.iterator()));
        }
    }

    private void push(Level level) {
        levels.push(level);
        readersLevel = level;
    }

    /** A directory's children in order of name, without those that can be no items; or null if it cannot be listed. */
    private @Nullable List<Child> list(byte[] path, int arrival) {
        readersLevel = null;
        List<Child> children;
        try {
            reader.enter(path);
            children = reader.listWithKinds();
        } catch (IOException failure) {
            unreadable.add(new Unreadable(PathBytes.toPath(path), failure));
            return null;
        }
        children.removeIf(child -> child.name()[0] == '.' && setAsideIfReserved(path, child, arrival));
        children.sort(DiskWalk::byName);
        dropRepeats(children);
        return children;
    }

    /** A directory that changes while it is listed can give a name twice, as on NFS. */
    private static void dropRepeats(List<Child> sorted) {
        for (int at = sorted.size() - 1; at > 0; at--) {
            if (byName(sorted.get(at - 1), sorted.get(at)) == 0) {
                sorted.remove(at);
            }
        }
    }

    /** Returns whether an entry is no item. If it is a temporary that nobody needs, this also tidies it. */
    private boolean setAsideIfReserved(byte[] directory, Child child, int arrival) {
        if (ReservedNames.isReserved(child.name(), directory.length == 0)) {
            database.tidy(absolute(directory, child));
            return true;
        }
        boolean isInnerState = child.directory()
                && ReservedNames.isStateName(child.name())
                && InnerDatabases.isStateDirectory(absolute(directory, child));
        if (isInnerState && arrival != NONE) {
            arrivals.mark(arrival, Flag.PROTECTED);
        }
        return isInnerState;
    }

    private Path absolute(byte[] directory, Child child) {
        return database.locator.root().resolve(PathBytes.toPath(PathBytes.join(directory, child.name())));
    }

    /** Something that became a directory, or stopped being one, is another item. */
    private void departMissing(int directory, List<Child> children) {
        List<Integer> missing = new ArrayList<>();
        tree.forEachChild(directory, item -> {
            int at = Collections.binarySearch(children, new Child(tree.name(item), false, 0), DiskWalk::byName);
            if (at < 0 || children.get(at).directory() != tree.isDirectory(item)) {
                missing.add(item);
            }
        });
        missing.forEach(departures::add);
    }

    private void refresh(int item, Fingerprint now) {
        if (now.isKnown() && !now.equals(tree.fingerprint(item))) {
            database.log.apply(IdRecord.setFingerprint(tree.id(item), now));
        }
    }

    @SuppressWarnings("ReferenceEquality") // It asks where the reader is.
    private Fingerprint examine(Level level, byte[] name) {
        if (readersLevel == level) {
            return examineHere(name);
        }
        Fingerprint found = examine(level.path, name);
        readersLevel = found.isKnown() ? level : null;
        return found;
    }

    private Fingerprint examine(byte[] directory, byte[] name) {
        try {
            reader.enter(directory);
        } catch (IOException goneOrHidden) {
            return Fingerprint.NONE;
        }
        return examineHere(name);
    }

    private Fingerprint examineHere(byte[] name) {
        try {
            reader.stat(name, status);
            return database.fingerprinter.of(status);
        } catch (IOException goneOrHidden) {
            return Fingerprint.NONE;
        }
    }

    private static int byName(Child a, Child b) {
        return Arrays.compareUnsigned(a.name(), b.name());
    }
}
