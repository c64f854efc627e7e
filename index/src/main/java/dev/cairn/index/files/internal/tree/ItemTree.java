package dev.cairn.index.files.internal.tree;

import static dev.cairn.index.files.internal.tree.ItemCells.FIRST_CHILD;
import static dev.cairn.index.files.internal.tree.ItemCells.PARENT;
import static dev.cairn.index.files.internal.tree.ItemCells.SAME_NAME;
import static dev.cairn.index.files.internal.tree.ItemCells.SIBLINGS;
import static dev.cairn.index.files.internal.tree.ItemCells.SLOT;

import dev.cairn.index.internal.table.PagePool;
import java.util.function.IntConsumer;

/**
 * The items in memory, each known by a number. The tree finds an item by ID, by place (its parent and name), and by
 * name alone. An item stores its parent and its name rather than a path, so moving a directory touches nothing below
 * it. Items that have vanished from outside are kept apart, in {@link #lost}. The database's lock guards the tree.
 *
 * <p>No two items share an ID or a place, and no item is below itself. Callers check that before they make a change, so
 * here it is only asserted.
 */
public final class ItemTree {
    /** Stands for no item. */
    public static final int NONE = ItemCells.NONE;

    /** How many slots {@link #freeId} tries in order before it skips ahead. */
    private static final int LOW_SLOTS = 16;

    public final int root;
    public final LostItems lost;
    private final ItemCells cells;

    /** Holds the oldest item of each name, where every lookup begins. The others are in that item's same-name ring. */
    private final ItemKeys byName;

    // The next two hold all but the oldest item of each name, so an item whose name is unique is in one table only.
    private final ItemKeys byId;
    private final ItemKeys byPlace;

    private long size;

    public ItemTree(PagePool pool) {
        cells = new ItemCells(pool);
        byId = new ItemKeys(pool, cells, SLOT);
        byPlace = new ItemKeys(pool, cells, PARENT);
        byName = new ItemKeys(pool, cells, ItemKeys.NO_FIELD);
        root = cells.allocate(true);
        lost = new LostItems(pool, cells);
    }

    /** The item that is present and has an ID, or {@link #NONE}. */
    public int find(RawId id) {
        return find(id.name(), id.slot());
    }

    public int find(byte[] name, int slot) {
        return name.length == 0 ? root : find(name, byId, slot);
    }

    public int findPresentOrLost(RawId id) {
        int present = find(id);
        return present != NONE ? present : lost.find(id);
    }

    public int child(int parent, byte[] name) {
        return find(name, byPlace, parent);
    }

    private int find(byte[] name, ItemKeys younger, int number) {
        int oldest = firstNamed(name);
        return oldest == NONE || younger.numberOf(oldest) == number ? oldest : younger.find(name, number);
    }

    /** Whether an item could be added to a directory: no present item has its ID, or its name in that directory. */
    public boolean isFree(RawId id, int parent) {
        return firstNamed(id.name()) == NONE || (find(id) == NONE && child(parent, id.name()) == NONE);
    }

    /** The oldest item that is present and has a name, or {@link #NONE}. */
    public int firstNamed(byte[] name) {
        return byName.find(name, 0);
    }

    /** The ID for something new at a place: that of the item that was lost from there, or else a free one. */
    public RawId idAt(int parent, byte[] name, boolean directory) {
        int predecessor = lost.at(parent, name, directory);
        return predecessor != NONE ? id(predecessor) : freeId(name);
    }

    /**
     * An ID for a name that no item has, present or lost. It has the lowest free slot if that is below {@link
     * #LOW_SLOTS}. Otherwise the search goes on after the slot of the name's newest item, in growing steps, so that it
     * stays quick when thousands of items share a name.
     */
    public RawId freeId(byte[] name) {
        int first = firstNamed(name);
        for (int slot = 0; slot < LOW_SLOTS; slot++) {
            if ((first == NONE || find(name, byId, slot) == NONE) && lost.find(name, slot) == NONE) {
                return new RawId(name, slot);
            }
        }
        long newest = first == NONE ? 0 : cells.get(cells.last(SAME_NAME, first), SLOT);
        for (long start = Math.max(LOW_SLOTS - 1, newest); ; start = (start + 1) % Integer.MAX_VALUE) {
            for (long step = 1; start + step <= Integer.MAX_VALUE; step *= 2) {
                RawId id = new RawId(name, (int) (start + step));
                if (findPresentOrLost(id) == NONE) {
                    return id;
                }
            }
        }
    }

    public long size() {
        return size;
    }

    public RawId id(int item) {
        return item == root ? RawId.ROOT : new RawId(cells.name(item), slot(item));
    }

    public int slot(int item) {
        return cells.get(item, SLOT);
    }

    public int parent(int item) {
        return cells.get(item, PARENT);
    }

    public boolean isDirectory(int item) {
        return cells.isDirectory(item);
    }

    public byte[] name(int item) {
        return cells.name(item);
    }

    public Fingerprint fingerprint(int item) {
        return cells.fingerprint(item);
    }

    public void setFingerprint(int item, Fingerprint fingerprint) {
        cells.setFingerprint(item, fingerprint);
    }

    public boolean isWithin(int item, int directory) {
        int step = item;
        while (step != NONE && step != directory) {
            step = parent(step);
        }
        return step == directory;
    }

    /** An item's path relative to the root. The root's own path is empty, and a placeless item has none. */
    public byte[] path(int item) {
        int length = -1;
        for (int step = item; step != root; step = parent(step)) {
            length += cells.nameSize(step) + 1;
        }
        byte[] path = new byte[Math.max(0, length)];
        for (int step = item; step != root; step = parent(step)) {
            length -= cells.nameSize(step);
            cells.copyName(step, path, length);
            if (length > 0) {
                path[--length] = '/';
            }
        }
        assert item == root || length == 0 : length + " bytes are unfilled in the path of " + id(item);
        return path;
    }

    /**
     * Adds an item and returns it. No item that is present may have its ID, or its name in that directory. If a lost
     * item has the ID, it comes back, without what was below it.
     */
    public int add(RawId id, int parent, boolean directory) {
        int item = lost.find(id);
        if (item != NONE && isDirectory(item) == directory) {
            lost.remove(item);
        } else {
            forgetIfLost(id);
            item = cells.allocate(directory);
        }
        attach(item, id, parent);
        size++;
        return item;
    }

    /** Makes the coming lookups and additions of these names quicker, as {@link ItemKeys#prefetch} does. */
    public void prefetch(byte[][] names) {
        byName.prefetch(names);
    }

    /** Adds an item that is lost, and returns it. No item may have its ID. */
    public int addLost(RawId id, int parent, boolean directory) {
        int item = cells.allocate(directory);
        cells.setName(item, id.name());
        cells.set(item, SLOT, id.slot());
        lost.add(item, parent);
        return item;
    }

    public void move(int item, RawId id, int parent) {
        assert isDirectory(parent) : id(item) + " cannot move into the file " + id(parent);
        assert !isWithin(parent, item) : id(item) + " cannot move into " + id(parent) + ", which is within it";
        forgetIfLost(id);
        detach(item);
        attach(item, id, parent);
    }

    private void forgetIfLost(RawId id) {
        if (lost.find(id) != NONE) {
            lost.forget(lost.find(id));
        }
    }

    /** Removes an item and all that is present below it. What was lost from there keeps its slots. */
    public void remove(int top) {
        detachAll(top, item -> {
            lost.makeChildrenPlaceless(item);
            cells.free(item);
        });
    }

    /** Makes an item and all below it lost. */
    public void lose(int top) {
        detachAll(top, item -> lost.add(item, parent(item)));
    }

    /** Undoes the {@link #add} that brought back a lost item. Nothing may be present below it. */
    public void loseAgain(int item, int formerParent) {
        assert cells.get(item, FIRST_CHILD) == NONE : id(item) + " has children";
        detachAll(item, _ -> lost.add(item, formerParent));
    }

    /** Takes an item and all below it out of the tree, children first, and hands each one's cell to an action. */
    private void detachAll(int top, IntConsumer action) {
        for (int item = top, parent = NONE; item != NONE; item = item == top ? NONE : parent) {
            while (cells.get(item, FIRST_CHILD) != NONE) {
                item = cells.get(item, FIRST_CHILD);
            }
            parent = parent(item);
            detach(item);
            action.accept(item);
            size--;
            assert size >= 0 : "the size is " + size + " after removing item " + item;
        }
    }

    /** Removes every item but the root, lost ones too. */
    public void clear() {
        while (size > 0) {
            remove(next(root, root));
        }
        lost.forgetAll();
        setFingerprint(root, Fingerprint.NONE);
    }

    private void attach(int item, RawId id, int parent) {
        byte[] name = id.name();
        assert id.slot() >= 0 : id + " has a negative slot";
        assert find(id) == NONE : id + " is already the ID of item " + find(id);
        assert child(parent, name) == NONE
                : id + " would take the place of " + id(child(parent, name)) + " in " + id(parent);
        cells.setName(item, name);
        cells.set(item, SLOT, id.slot());
        cells.set(item, PARENT, parent);
        cells.link(SIBLINGS, item, cells.get(parent, FIRST_CHILD));
        if (cells.get(parent, FIRST_CHILD) == NONE) {
            cells.set(parent, FIRST_CHILD, item);
        }
        int sameName = firstNamed(name);
        cells.link(SAME_NAME, item, sameName);
        if (sameName == NONE) {
            byName.add(item, name);
        } else {
            byId.add(item, name);
            byPlace.add(item, name);
        }
    }

    private void detach(int item) {
        assert item != root : "item " + item + " is the root, which cannot be moved or removed";
        assert find(id(item)) == item : "the ID " + id(item) + " of item " + item + " finds item " + find(id(item));
        byte[] name = cells.name(item);
        int parent = parent(item);
        int sibling = cells.unlink(SIBLINGS, item);
        assert sibling != NONE || cells.get(parent, FIRST_CHILD) == item
                : "item " + item + " has no sibling, but its parent's first child is " + cells.get(parent, FIRST_CHILD);
        if (cells.get(parent, FIRST_CHILD) == item) {
            cells.set(parent, FIRST_CHILD, sibling);
        }
        int sameName = cells.unlink(SAME_NAME, item);
        if (sameName == NONE) {
            byName.remove(item, name);
        } else {
            int leaving = byName.replaceIfPresent(item, name, sameName) ? sameName : item;
            byId.remove(leaving, name);
            byPlace.remove(leaving, name);
        }
    }

    /** The oldest child, or {@link #NONE}. */
    public int firstChild(int parent) {
        return cells.get(parent, FIRST_CHILD);
    }

    /** The next child of an item's parent, or {@link #NONE} after the last. */
    public int nextSibling(int item) {
        int next = cells.get(item, SIBLINGS);
        return next == firstChild(parent(item)) ? NONE : next;
    }

    public void forEachChild(int parent, IntConsumer action) {
        cells.forEachInRing(SIBLINGS, cells.get(parent, FIRST_CHILD), action);
    }

    public void forEachNamed(byte[] name, IntConsumer action) {
        cells.forEachInRing(SAME_NAME, firstNamed(name), action);
    }

    /**
     * The item after this one in a walk of all that is below {@code top}, parents before their children, or
     * {@link #NONE} at the end. A walk begins with {@code next(top, top)}.
     */
    public int next(int item, int top) {
        if (cells.get(item, FIRST_CHILD) != NONE) {
            return cells.get(item, FIRST_CHILD);
        }
        for (int step = item; step != top; step = parent(step)) {
            if (nextSibling(step) != NONE) {
                return nextSibling(step);
            }
        }
        return NONE;
    }
}
