package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.FIRST_CHILD;
import static dev.cairn.index.files.ItemCells.INDEX;
import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.ItemCells.PARENT;
import static dev.cairn.index.files.ItemCells.SAME_NAME;
import static dev.cairn.index.files.ItemCells.SIBLINGS;

import dev.cairn.index.internal.table.PagePool;
import java.util.function.IntConsumer;

/**
 * The index in memory. It finds an item by ID, by place (its parent and name), and by name alone. An item stores its
 * parent and its name rather than a path, so moving a directory touches nothing below it. The database's lock guards
 * it. Items that have vanished from outside are kept apart, in {@link #lost}.
 *
 * <p>No two items share an ID or a place, and no item is below itself. Callers check that before they make a change, as
 * {@link IdRecord#applyTo} does for records from the log, so here it is only asserted.
 */
final class ItemTree {
    /** How many slots {@link #freeId} tries in order before it skips ahead. */
    private static final int LOW_SLOTS = 16;

    final int root;
    final LostItems lost;
    private final ItemCells cells;

    /** Holds the oldest item of each name, where every lookup begins. The others are in that item's same-name ring. */
    private final ItemKeys byName;

    // These hold all but the oldest item of each name, so an item whose name is unique takes a slot in one table only.
    private final ItemKeys byId;
    private final ItemKeys byPlace;

    private long size;

    ItemTree(PagePool pool) {
        cells = new ItemCells(pool);
        byId = new ItemKeys(pool, cells, INDEX);
        byPlace = new ItemKeys(pool, cells, PARENT);
        byName = new ItemKeys(pool, cells, ItemKeys.NO_FIELD);
        root = cells.allocate(true);
        lost = new LostItems(pool, cells);
    }

    /** The item that is present and has an ID, or {@link ItemCells#NONE}. */
    int find(ItemId id) {
        return id.nameBytes().length == 0 ? root : find(id.nameBytes(), byId, id.index());
    }

    int findPresentOrLost(ItemId id) {
        int present = find(id);
        return present != NONE ? present : lost.find(id);
    }

    int child(int parent, byte[] name) {
        return find(name, byPlace, parent);
    }

    private int find(byte[] name, ItemKeys younger, int number) {
        int oldest = firstNamed(name);
        return oldest == NONE || younger.numberOf(oldest) == number ? oldest : younger.find(name, number);
    }

    /** Whether no item that is present has an ID, or the place of its name in a directory. */
    boolean isFree(ItemId id, int parent) {
        return firstNamed(id.nameBytes()) == NONE || (find(id) == NONE && child(parent, id.nameBytes()) == NONE);
    }

    /** The oldest item that is present and has a name, or {@link ItemCells#NONE}. */
    int firstNamed(byte[] name) {
        return byName.find(name, 0);
    }

    /** The ID for something new at a place: that of the item that was lost from there, or else a free one. */
    ItemId idAt(int parent, byte[] name, boolean directory) {
        int predecessor = lost.at(parent, name, directory);
        return predecessor != NONE ? id(predecessor) : freeId(name);
    }

    /**
     * An ID for a name that no item has, present or lost. It has the lowest free slot if that is below {@link
     * #LOW_SLOTS}. Otherwise the search goes on after the slot of the name's newest item, in growing steps, so that it
     * stays quick when thousands of items share a name.
     */
    ItemId freeId(byte[] name) {
        int first = firstNamed(name);
        for (int index = 0; index < LOW_SLOTS; index++) {
            if ((first == NONE || find(name, byId, index) == NONE) && lost.find(name, index) == NONE) {
                return new ItemId(name, index);
            }
        }
        long newest = first == NONE ? 0 : cells.get(cells.last(SAME_NAME, first), INDEX);
        for (long start = Math.max(LOW_SLOTS - 1, newest); ; start = (start + 1) % Integer.MAX_VALUE) {
            for (long step = 1; start + step <= Integer.MAX_VALUE; step *= 2) {
                ItemId id = new ItemId(name, (int) (start + step));
                if (findPresentOrLost(id) == NONE) {
                    return id;
                }
            }
        }
    }

    long size() {
        return size;
    }

    ItemId id(int item) {
        return item == root ? ItemId.databaseId() : new ItemId(cells.name(item), cells.get(item, INDEX));
    }

    int parent(int item) {
        return cells.get(item, PARENT);
    }

    boolean isDirectory(int item) {
        return cells.isDirectory(item);
    }

    byte[] name(int item) {
        return cells.name(item);
    }

    Fingerprint fingerprint(int item) {
        return cells.fingerprint(item);
    }

    void setFingerprint(int item, Fingerprint fingerprint) {
        cells.setFingerprint(item, fingerprint);
    }

    boolean isWithin(int item, int directory) {
        int step = item;
        while (step != NONE && step != directory) {
            step = parent(step);
        }
        return step == directory;
    }

    /** An item's path relative to the root. The root's own path is empty, and a placeless item has none. */
    byte[] path(int item) {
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
    int add(ItemId id, int parent, boolean directory) {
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
    void prefetch(byte[][] names) {
        byName.prefetch(names);
    }

    /** Adds an item that is lost, and returns it. No item may have its ID. */
    int addLost(ItemId id, int parent, boolean directory) {
        int item = cells.allocate(directory);
        cells.setName(item, id.nameBytes());
        cells.set(item, INDEX, id.index());
        lost.add(item, parent);
        return item;
    }

    void move(int item, ItemId id, int parent) {
        assert isDirectory(parent) : id(item) + " cannot move into the file " + id(parent);
        assert !isWithin(parent, item) : id(item) + " cannot move into " + id(parent) + ", which is within it";
        forgetIfLost(id);
        detach(item);
        attach(item, id, parent);
    }

    private void forgetIfLost(ItemId id) {
        if (lost.find(id) != NONE) {
            lost.forget(lost.find(id));
        }
    }

    /** Removes an item and all that is present below it. What was lost from there keeps its slots. */
    void remove(int top) {
        detachAll(top, item -> {
            lost.makeChildrenPlaceless(item);
            cells.free(item);
        });
    }

    /** Makes an item and all below it lost. */
    void lose(int top) {
        detachAll(top, item -> lost.add(item, parent(item)));
    }

    /** Undoes the {@link #add} that brought back a lost item. Nothing may be present below it. */
    void loseAgain(int item, int formerParent) {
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
    void clear() {
        while (size > 0) {
            remove(next(root, root));
        }
        lost.forgetAll();
        setFingerprint(root, Fingerprint.NONE);
    }

    private void attach(int item, ItemId id, int parent) {
        byte[] name = id.nameBytes();
        assert id.index() >= 0 : id + " has a negative index";
        assert find(id) == NONE : id + " is already the ID of item " + find(id);
        assert child(parent, name) == NONE
                : id + " would take the place of " + id(child(parent, name)) + " in " + id(parent);
        cells.setName(item, name);
        cells.set(item, INDEX, id.index());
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

    /** The oldest child, or {@link ItemCells#NONE}. */
    int firstChild(int parent) {
        return cells.get(parent, FIRST_CHILD);
    }

    /** The next child of an item's parent, or {@link ItemCells#NONE} after the last. */
    int nextSibling(int item) {
        int next = cells.get(item, SIBLINGS);
        return next == firstChild(parent(item)) ? NONE : next;
    }

    void forEachChild(int parent, IntConsumer action) {
        cells.forEachInRing(SIBLINGS, cells.get(parent, FIRST_CHILD), action);
    }

    void forEachNamed(byte[] name, IntConsumer action) {
        cells.forEachInRing(SAME_NAME, firstNamed(name), action);
    }

    /**
     * The item after this one in a walk of all that is below {@code top}, parents before their children, or {@link
     * ItemCells#NONE} at the end. A walk begins with {@code next(top, top)}.
     */
    int next(int item, int top) {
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
