package dev.cairn.index.files.internal.rescan;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.DirectoryReader.Child;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.internal.fileops.InnerDatabases;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.recognition.ArrivalTable;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Mark;
import dev.cairn.index.files.internal.recognition.Departures;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.Consumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Compares the index below a directory with the disk. An item <i>departs</i> if it is not at its place, or another file
 * has taken that place. Whatever else is on the disk <i>arrives</i>. The walk is depth first in order of name, so that
 * new items get the same slots however the file system orders its entries.
 *
 * <p>A listing gives each name's inode at no extra cost, so files are examined only in a directory that has changed.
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

    private final ItemIndex index;
    private final Consumer<Path> tidier;
    private final ItemTree tree;
    private final DirectoryReader reader;
    private final ArrivalTable arrivals;
    private final Departures departures;
    private final RescanScope scope;
    private final NewDisks newDisks;

    /** The status of the entry that was examined last. */
    private final FileStatus status = new FileStatus();

    private final Deque<Level> levels = new ArrayDeque<>();
    private final SequencedMap<Path, IOException> unreadable = new LinkedHashMap<>();
    private final IntArrayList unlistedItems = new IntArrayList();
    private final Set<Path> innerRoots = new HashSet<>();
    private final FolderRefreshes refreshes = new FolderRefreshes();

    /** The level whose directory the reader is in, if that is known. */
    private @Nullable Level readersLevel;

    private long unchangedCount;

    /**
     * A directory that the walk is inside, with the children that it has yet to visit. The directory is an item or an
     * arrival, and the other number is {@link ItemTree#NONE}.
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
            SortedChildren children) {}

    DiskWalk(
            ItemIndex index,
            Consumer<Path> tidier,
            DirectoryReader reader,
            ArrivalTable arrivals,
            Departures departures,
            RescanScope scope,
            NewDisks newDisks) {
        this.index = index;
        this.tidier = tidier;
        this.tree = index.tree();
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

    SequencedMap<Path, IOException> unreadable() {
        return unreadable;
    }

    long unchangedCount() {
        return unchangedCount;
    }

    void run(int top, Depth depth) {
        byte[] path = tree.path(top);
        innerRoots.addAll(InnerDatabases.rootsAbove(index.paths().root(), PathBytes.toPath(path)));
        Fingerprint now = examine(path, SELF);
        // A top that has been replaced keeps its old fingerprint, so that a scan from further up still sees that.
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
                index.refreshFingerprint(item, now);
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
            // The birth is compared too, because a restore often gets the inodes that the deleted files have freed.
            return Fingerprinter.knowsBirth(status) ? !now.isSameFileAs(before) : before.isDisplacedBy(now.inode());
        }
        // Without inodes, an edited file cannot be told from a replaced one, so both depart. Recognition finds replaced
        // folders by their contents.
        return !tree.isDirectory(item) && before.stamp() != 0 && now.isKnown() && !now.hasSameStampAs(before);
    }

    /** Adds the child that has just been examined to the arrivals. */
    private int addArrival(Level level, Child child, Fingerprint now) {
        int arrival = arrivals.add(child.name(), child.directory(), now, level.item, level.arrival);
        if (now.isKnown()) {
            arrivals.describe(arrival, status, level.changedEpochNanos);
        }
        if (level.item != NONE) {
            arrivals.describeFolder(arrival, level.now, tree.fingerprint(level.item));
        }
        arrivals.markIf(isInInnerDatabase(level), arrival, Mark.WANTED);
        if (!level.inScope || !newDisks.isEmpty()) {
            byte[] path = PathBytes.join(level.path, child.name());
            arrivals.markIf(!level.inScope, arrival, Mark.OUT_OF_SCOPE);
            arrivals.markIf(child.directory() && scope.isAtOrAboveTop(path), arrival, Mark.WANTED);
            arrivals.markIf(newDisks.hold(path), arrival, Mark.MOUNTED);
            arrivals.markIf(newDisks.hasMountPointAt(path), arrival, Mark.MOUNT_POINT);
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

    /** Enters a directory of the index that has just been examined. */
    private void enterItem(byte[] path, int directory, Fingerprint now) {
        long changedEpochNanos = status.changedEpochNanos();
        boolean hasChanged = !now.isKnown() || !now.equals(tree.fingerprint(directory));
        SortedChildren children = list(path, NONE, hasChanged);
        if (children == null) {
            unlistedItems.addInt(directory);
            return;
        }
        children.pairWithItems(tree, directory).forEachInt(departures::add);
        if (hasChanged && !newDisks.hasMountPointAt(path)) {
            refreshes.add(directory, now);
        }
        // Without inodes, two folders with one stamp can be swapped, and only their parent then shows a change.
        boolean mayBeAnother = now.inode() == 0 && !levels.isEmpty() && levels.getFirst().hasChanged;
        boolean inScope = scope.coversChildrenOf(path);
        push(new Level(path, directory, NONE, now, changedEpochNanos, hasChanged || mayBeAnother, inScope, children));
    }

    /** Enters a new directory that has just been examined. */
    private void enterArrival(byte[] path, int arrival) {
        long changedEpochNanos = status.changedEpochNanos();
        SortedChildren children = list(path, arrival, true);
        arrivals.mark(arrival, children == null ? Mark.PROTECTED : Mark.LISTED);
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
     * A directory's children, without those that have reserved names; or null if it cannot be listed.
     *
     * @param willExamine whether the children must be examined. If so, a directory that can be listed but not searched
     *     counts as unreadable too.
     */
    private @Nullable SortedChildren list(byte[] path, int arrival, boolean willExamine) {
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
                unreadable.put(PathBytes.toPath(path), failure);
            }
            return null;
        }
        children.removeIf(child -> child.name()[0] == '.' && setAsideIfReserved(path, child, arrival));
        return new SortedChildren(children);
    }

    /** Returns whether an entry is no item. If it is a temporary that nobody needs, this also tidies it. */
    private boolean setAsideIfReserved(byte[] directory, Child child, int arrival) {
        if (ReservedNames.isReserved(child.name(), directory.length == 0)) {
            tidier.accept(absolute(directory, child));
            return true;
        }
        boolean isInnerState = child.directory()
                && ReservedNames.isStateName(child.name())
                && InnerDatabases.isStateDirectory(absolute(directory, child));
        if (isInnerState) {
            innerRoots.add(PathBytes.toPath(directory));
        }
        if (isInnerState && arrival != NONE) {
            arrivals.mark(arrival, Mark.PROTECTED);
        }
        return isInnerState;
    }

    private Path absolute(byte[] directory, Child child) {
        return index.paths().root().resolve(PathBytes.toPath(PathBytes.join(directory, child.name())));
    }

    @SuppressWarnings("ReferenceEquality") // Levels are told apart by identity.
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
            return index.fingerprinter().of(status);
        } catch (IOException goneOrHidden) {
            return Fingerprint.NONE;
        }
    }
}
