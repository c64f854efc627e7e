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
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.agrona.collections.IntArrayList;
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
    private final ScanScope scope;
    private final NewDisks newDisks;
    private final FileStatus status = new FileStatus();
    private final Deque<Level> levels = new ArrayDeque<>();
    private final List<Unreadable> unreadable = new ArrayList<>();
    private final IntArrayList unlistedItems = new IntArrayList();
    private final Set<Path> innerRoots = new HashSet<>();
    private final FolderRefreshes refreshes = new FolderRefreshes();
    private @Nullable Level readersLevel;
    private long unchangedCount;

    /**
     * A directory that the walk is inside, with the children that it has yet to visit. It is an item or an arrival, and
     * the other number is {@link ItemCells#NONE}.
     *
     * @param now its fingerprint on the disk, if it is an item
     * @param inScope whether the scan was asked about its children
     */
    @SuppressWarnings("ArrayRecordComponent") // Levels are never compared whole.
    private record Level(
            byte[] path,
            int item,
            int arrival,
            Fingerprint now,
            long changedEpochNanos,
            boolean hasChanged,
            boolean inScope,
            Listing children) {}

    DiskWalk(
            OpenDatabase database,
            DirectoryReader reader,
            Arrivals arrivals,
            Departures departures,
            ScanScope scope,
            NewDisks newDisks) {
        this.database = database;
        this.tree = database.tree;
        this.reader = reader;
        this.arrivals = arrivals;
        this.departures = departures;
        this.scope = scope;
        this.newDisks = newDisks;
    }

    /** The directories in the index that could not be listed, in the scope or not. */
    IntArrayList unlistedItems() {
        return unlistedItems;
    }

    FolderRefreshes refreshes() {
        return refreshes;
    }

    List<Unreadable> unreadable() {
        return unreadable;
    }

    long unchangedCount() {
        return unchangedCount;
    }

    void run(int top, Depth depth) {
        byte[] path = tree.path(top);
        innerRoots.addAll(InnerDatabases.rootsAbove(database.locator.root(), PathBytes.toPath(path)));
        Fingerprint now = examine(path, SELF);
        // If another directory has taken the place of this one, a scan from further up must still be able to tell.
        boolean displaced = top != tree.root && isDisplaced(top, now);
        enterItem(path, top, displaced ? Fingerprint.NONE : now);
        while (!levels.isEmpty()) {
            Level level = levels.getFirst();
            if (level.children.next()) {
                visit(level, level.children.child(), level.children.item(), depth);
            } else {
                levels.pop();
            }
        }
    }

    private void visit(Level level, Child child, int item, Depth depth) {
        Fingerprint before = item == NONE ? Fingerprint.NONE : tree.fingerprint(item);
        if (!child.directory() && !level.hasChanged && before.isKnown() && !before.isDisplacedBy(child.inode())) {
            unchangedCount += level.inScope ? 1 : 0;
            return;
        }
        Fingerprint now = examine(level, child.name());
        if (item != NONE && !isDisplaced(item, now)) {
            unchangedCount += level.inScope ? 1 : 0;
            if (!child.directory()) {
                database.refreshFingerprint(item, now);
            } else if (depth == Depth.ALL) {
                enterItem(PathBytes.join(level.path, child.name()), item, now);
            }
            return;
        }
        if (item != NONE) {
            departures.add(item);
        }
        int arrival = addArrival(level, child, now);
        if (child.directory() && depth != Depth.CHILDREN) {
            enterArrival(PathBytes.join(level.path, child.name()), arrival);
        }
    }

    /** Whether what has just been examined at an item's place may be something else than the item. */
    private boolean isDisplaced(int item, Fingerprint now) {
        Fingerprint before = tree.fingerprint(item);
        if (before.inode() != 0 && now.inode() != 0) {
            // A restore is often given the very inodes that the deletion before it has freed.
            return Fingerprinter.knowsBirth(status) ? !now.isSameFileAs(before) : before.isDisplacedBy(now.inode());
        }
        // Without inodes, an edit looks like an exchange. Folders are left to FoldersWithoutInodes.
        return !tree.isDirectory(item) && before.stamp() != 0 && now.isKnown() && !now.hasSameStampAs(before);
    }

    /** The status is still the child's, if that could be examined. */
    private int addArrival(Level level, Child child, Fingerprint now) {
        int arrival = arrivals.add(child.name(), child.directory(), now);
        arrivals.set(arrival, Field.PARENT_ITEM, level.item);
        arrivals.set(arrival, Field.PARENT_ARRIVAL, level.arrival);
        if (now.isKnown()) {
            arrivals.describe(arrival, status, level.changedEpochNanos);
        }
        if (level.item != NONE) {
            Fingerprint folder = tree.fingerprint(level.item);
            arrivals.markIf(level.now.isSameFileAs(folder), arrival, Flag.FOLDER_HAS_ITS_INODE);
            arrivals.markIf(level.now.hasSameStampAs(folder), arrival, Flag.FOLDER_HAS_ITS_STAMP);
        }
        arrivals.markIf(isInInnerDatabase(level), arrival, Flag.WANTED);
        if (!level.inScope || !newDisks.isEmpty()) {
            byte[] path = PathBytes.join(level.path, child.name());
            arrivals.markIf(!level.inScope, arrival, Flag.OUT_OF_SCOPE);
            arrivals.markIf(child.directory() && scope.isAtOrAboveTop(path), arrival, Flag.WANTED);
            arrivals.markIf(newDisks.hold(path), arrival, Flag.MOUNTED);
            arrivals.markIf(newDisks.hasMountPointAt(path), arrival, Flag.MOUNT_POINT);
        }
        return arrival;
    }

    private boolean isInInnerDatabase(Level level) {
        Path folder = innerRoots.isEmpty() ? null : PathBytes.toPath(level.path);
        while (folder != null && !innerRoots.contains(folder)) {
            folder = folder.getParent();
        }
        return folder != null;
    }

    /** The status is still the directory's, here and in {@link #enterArrival}. */
    private void enterItem(byte[] path, int directory, Fingerprint now) {
        long changedEpochNanos = status.changedEpochNanos();
        boolean hasChanged = !now.isKnown() || !now.equals(tree.fingerprint(directory));
        Listing children = list(path, NONE, hasChanged);
        if (children == null) {
            unlistedItems.addInt(directory);
            return;
        }
        children.pairWithItems(tree, directory).forEachInt(departures::add);
        if (hasChanged && !newDisks.hasMountPointAt(path)) {
            refreshes.add(directory, now);
        }
        // Two folders can have one stamp, and then only the folder above them shows that they have changed places.
        boolean mayBeAnother = now.inode() == 0 && !levels.isEmpty() && levels.getFirst().hasChanged;
        boolean inScope = scope.coversChildrenOf(path);
        push(new Level(path, directory, NONE, now, changedEpochNanos, hasChanged || mayBeAnother, inScope, children));
    }

    private void enterArrival(byte[] path, int arrival) {
        long changedEpochNanos = status.changedEpochNanos();
        Listing children = list(path, arrival, true);
        arrivals.mark(arrival, children == null ? Flag.PROTECTED : Flag.LISTED);
        if (children != null) {
            boolean inScope = scope.coversChildrenOf(path);
            push(new Level(path, NONE, arrival, Fingerprint.NONE, changedEpochNanos, true, inScope, children));
        }
    }

    private void push(Level level) {
        levels.push(level);
        readersLevel = level;
    }

    /**
     * A directory's children, without those that can be no items; or null if it cannot be listed.
     *
     * @param willExamine whether the children must be examined, which a directory that can be listed may still forbid
     */
    private @Nullable Listing list(byte[] path, int arrival, boolean willExamine) {
        readersLevel = null;
        List<Child> children;
        try {
            reader.enter(path);
            children = reader.listWithKinds();
            if (willExamine && !children.isEmpty()) {
                reader.stat(SELF, status);
            }
        } catch (IOException failure) {
            if (scope.isAtOrBelowTop(path)) {
                unreadable.add(new Unreadable(PathBytes.toPath(path), failure));
            }
            return null;
        }
        children.removeIf(child -> child.name()[0] == '.' && setAsideIfReserved(path, child, arrival));
        return new Listing(children);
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
        if (isInnerState) {
            innerRoots.add(PathBytes.toPath(directory));
        }
        if (isInnerState && arrival != NONE) {
            arrivals.mark(arrival, Flag.PROTECTED);
        }
        return isInnerState;
    }

    private Path absolute(byte[] directory, Child child) {
        return database.locator.root().resolve(PathBytes.toPath(PathBytes.join(directory, child.name())));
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
}
