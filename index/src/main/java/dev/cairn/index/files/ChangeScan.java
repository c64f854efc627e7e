package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.DirectoryReader.Child;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.ScanReport.Change;
import dev.cairn.index.files.ScanReport.Unreadable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * Compares the index below a directory with the disk, once. Items that are gone leave the index, and a {@link
 * ScanPolicy} says what happens to new ones. The walk is depth first in order of name, so that new items get the same
 * slots however the file system orders its entries.
 */
final class ChangeScan {
    private final OpenDatabase database;
    private final ItemTree tree;
    private final ScanPolicy policy;
    private final boolean listsChanges;

    private final List<Change> added = new ArrayList<>();
    private final List<Change> removed = new ArrayList<>();
    private final List<Unreadable> unreadable = new ArrayList<>();

    /**
     * The topmost new items under a policy that does not index them. They are in the tree, and not in the log, until
     * the walk ends, so that each new item is reported with an ID of its own.
     */
    private final List<Integer> provisional = new ArrayList<>();

    private long unchangedCount;
    private long changedCount;

    /** A directory that the walk is inside, with the children that it has yet to visit. */
    private record Level(int directory, boolean isNew, Iterator<Child> children) {}

    /**
     * Prepares a scan.
     *
     * @param listsChanges whether the report lists each change or only counts them; at an opening the lists could fill
     *     the heap
     */
    ChangeScan(OpenDatabase database, ScanPolicy policy, boolean listsChanges) {
        this.database = database;
        this.tree = database.tree;
        this.policy = policy;
        this.listsChanges = listsChanges;
    }

    ScanReport scan(int top, boolean recursive) throws IOException {
        ItemId from = tree.id(top);
        List<Path> unwanted = new ArrayList<>();
        try {
            if (top != tree.root
                    && Files.isDirectory(database.locator.root())
                    && isKnownNotToBeDirectory(database.locator.absolutePath(top))) {
                removeFromIndex(top);
            } else {
                walk(top, recursive);
            }
            for (int item : policy == ScanPolicy.REMOVE_NEW ? provisional : List.<Integer>of()) {
                unwanted.add(database.locator.checkedPath(item));
            }
        } finally {
            // These must leave before the commit, whose checkpoint may write the whole tree to the log.
            provisional.forEach(tree::remove);
        }
        database.log.commit();
        for (Path path : unwanted) {
            database.files.delete(path);
        }
        return new ScanReport(
                from,
                recursive,
                List.copyOf(added),
                List.copyOf(removed),
                List.copyOf(unreadable),
                unchangedCount,
                changedCount);
    }

    /** Whether a path is missing or is not a directory. It is false if the path cannot be examined. */
    private static boolean isKnownNotToBeDirectory(Path path) {
        return Files.notExists(path, NOFOLLOW_LINKS)
                || (Files.exists(path, NOFOLLOW_LINKS) && !Files.isDirectory(path, NOFOLLOW_LINKS));
    }

    private void walk(int top, boolean recursive) throws IOException {
        try (DirectoryReader reader = DirectoryReader.open(database.locator.root())) {
            Deque<Level> levels = new ArrayDeque<>();
            levels.push(enter(reader, top, false));
            while (!levels.isEmpty()) {
                Level level = levels.getFirst();
                if (!level.children.hasNext()) {
                    levels.pop();
                    continue;
                }
                Child child = level.children.next();
                int known = tree.child(level.directory, child.name());
                unchangedCount += known == ItemCells.NONE ? 0 : 1;
                int item = known == ItemCells.NONE ? add(level, child) : known;
                if (child.directory() && recursive) {
                    levels.push(enter(reader, item, known == ItemCells.NONE));
                }
            }
        }
    }

    /** Lists a directory for the walk, and removes from the index the children that are gone or have changed kind. */
    private Level enter(DirectoryReader reader, int directory, boolean isNew) throws IOException {
        byte[] path = tree.path(directory);
        List<Child> children;
        try {
            reader.enter(path);
            children = reader.listWithKinds();
        } catch (IOException failure) {
            unreadable.add(new Unreadable(PathBytes.toPath(path), failure));
            return new Level(directory, isNew, List.<Child>of().iterator());
        }
        children.removeIf(child -> skipReserved(directory, child.name()));
        children.sort(ChangeScan::byName);
        List<Integer> gone = new ArrayList<>();
        tree.forEachChild(directory, item -> {
            int at =
                    Collections.binarySearch(children, new Child(tree.id(item).nameBytes(), false), ChangeScan::byName);
            if (at < 0 || children.get(at).directory() != tree.isDirectory(item)) {
                gone.add(item);
            }
        });
        for (int top : gone) {
            removeFromIndex(top);
        }
        return new Level(directory, isNew, children.iterator());
    }

    private void removeFromIndex(int top) throws IOException {
        for (int item = top; item != ItemCells.NONE; item = tree.next(item, top)) {
            countChange(removed, item);
        }
        database.log.apply(IdRecord.remove(tree.id(top)));
    }

    private static int byName(Child a, Child b) {
        return Arrays.compareUnsigned(a.name(), b.name());
    }

    /**
     * Whether a name is reserved, and so no item. If it is a temporary whose process has died, this also deletes it.
     */
    private boolean skipReserved(int directory, byte[] name) {
        if (!ReservedNames.isReserved(name, directory == tree.root)) {
            return false;
        }
        if (TemporaryNames.isAbandoned(PathBytes.decode(name))) {
            try {
                database.files.deleteRecursively(
                        database.locator.checkedPath(directory).resolve(PathBytes.toPath(name)));
            } catch (IOException failure) {
                System.getLogger("dev.cairn").log(System.Logger.Level.WARNING, "cannot remove a temporary", failure);
            }
        }
        return true;
    }

    private int add(Level level, Child child) throws IOException {
        ItemId id = tree.freeId(child.name());
        if (policy == ScanPolicy.ADD_NEW) {
            database.log.apply(IdRecord.add(id, tree.id(level.directory), child.directory()));
        } else {
            int item = tree.add(id, level.directory, child.directory());
            if (!level.isNew) {
                provisional.add(item);
            }
        }
        int item = tree.find(id);
        countChange(policy == ScanPolicy.REMOVE_NEW ? new ArrayList<>() : added, item);
        return item;
    }

    private void countChange(List<Change> changes, int item) {
        changedCount++;
        if (listsChanges) {
            Path path = PathBytes.toPath(tree.path(item));
            changes.add(new Change(tree.id(item), path));
        }
    }
}
