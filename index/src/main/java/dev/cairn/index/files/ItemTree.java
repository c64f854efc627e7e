package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.FIRST_CHILD;
import static dev.cairn.index.files.ItemCells.INDEX;
import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.ItemCells.PARENT;
import static dev.cairn.index.files.ItemCells.SAME_NAME;
import static dev.cairn.index.files.ItemCells.SIBLINGS;

import dev.cairn.index.internal.table.Hashing;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;

/**
 * The index in memory. It finds an item by ID, by place (its parent and name), and by name alone. An item stores its
 * parent and its name rather than a path, so moving a directory touches nothing below it. The database's lock guards
 * it.
 *
 * <p>No two items share an ID or a place, and no item is below itself. Callers check that before they make a change, as
 * {@link IdRecord#applyTo} does for records from the log, so here it is only asserted.
 */
final class ItemTree {
    /**
     * A key is a name and a number: the index or the parent. Keys of {@code byName} need no number, and use this one.
     */
    private static final int ANY = -1;

    /** How many slots {@link #freeId} tries in order before it skips ahead. */
    private static final int LOW_SLOTS = 16;

    final int root;
    private final ItemCells cells;
    private final SlotTable byId;
    private final SlotTable byPlace;
    /** Holds only the oldest item of each name. The others are in that item's same-name ring. */
    private final SlotTable byName;

    private final long seed = ThreadLocalRandom.current().nextLong();
    private long size;

    ItemTree(PagePool pool) {
        cells = new ItemCells(pool);
        byId = new SlotTable(pool);
        byPlace = new SlotTable(pool);
        byName = new SlotTable(pool);
        root = cells.allocate(true);
    }

    private long hash(byte[] name, int number) {
        ByteBuffer words = ByteBuffer.wrap(name);
        long hash = Hashing.mix(seed, (long) number << 32 | name.length);
        while (words.remaining() >= Long.BYTES) {
            hash = Hashing.mix(hash, words.getLong());
        }
        long rest = 0;
        while (words.hasRemaining()) {
            rest = rest << 8 | (words.get() & 0xFF);
        }
        return Hashing.mix(hash, rest);
    }

    /** The item with this name whose {@code field} holds {@code number}, or {@link ItemCells#NONE}. */
    private int search(SlotTable table, byte[] name, int field, int number) {
        long hash = hash(name, number);
        int first = (int) table.first(hash);
        if (first == NONE || matches(first, name, field, number)) {
            return first;
        }
        for (long other : table.all(hash, false)) {
            if (matches((int) other, name, field, number)) {
                return (int) other;
            }
        }
        return NONE;
    }

    private boolean matches(int item, byte[] name, int field, int number) {
        return (number == ANY || cells.get(item, field) == number) && Arrays.equals(cells.name(item), name);
    }

    /** The item with an ID, or {@link ItemCells#NONE}. */
    int find(ItemId id) {
        return id.nameBytes().length == 0 ? root : search(byId, id.nameBytes(), INDEX, id.index());
    }

    int child(int parent, byte[] name) {
        return search(byPlace, name, PARENT, parent);
    }

    /**
     * An unused ID for a name. It has the lowest free slot if that is below {@link #LOW_SLOTS}. Otherwise the search
     * goes on after the slot of the name's newest item, so that it stays quick when thousands of items share a name.
     */
    ItemId freeId(byte[] name) {
        int first = search(byName, name, INDEX, ANY);
        int index = 0;
        while (first != NONE && search(byId, name, INDEX, index) != NONE) {
            boolean skipAhead = index == LOW_SLOTS - 1;
            index = (skipAhead ? Math.max(index, cells.get(cells.last(SAME_NAME, first), INDEX)) + 1 : index + 1);
            index = index < 0 ? LOW_SLOTS : index;
        }
        return new ItemId(name, index);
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

    boolean isWithin(int item, int directory) {
        int step = item;
        while (step != NONE && step != directory) {
            step = parent(step);
        }
        return step == directory;
    }

    /** An item's path relative to the root. The root's own path is empty. */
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

    /** Adds an item and returns it. No other item may have its ID, or its name in that directory. */
    int add(ItemId id, int parent, boolean directory) {
        int item = cells.allocate(directory);
        attach(item, id, parent);
        size++;
        return item;
    }

    void move(int item, ItemId id, int parent) {
        assert isDirectory(parent) : id(item) + " cannot move into the file " + id(parent);
        assert !isWithin(parent, item) : id(item) + " cannot move into " + id(parent) + ", which is within it";
        detach(item);
        attach(item, id, parent);
    }

    /** Removes an item and all below it. */
    void remove(int top) {
        for (int item = top, parent = NONE; item != NONE; item = item == top ? NONE : parent) {
            while (cells.get(item, FIRST_CHILD) != NONE) {
                item = cells.get(item, FIRST_CHILD);
            }
            parent = parent(item);
            detach(item);
            cells.free(item);
            size--;
            assert size >= 0 : "the size is " + size + " after removing item " + item;
        }
    }

    /** Removes every item but the root. */
    void clear() {
        while (size > 0) {
            remove(next(root, root));
        }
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
        byId.add(hash(name, id.index()), item);
        byPlace.add(hash(name, parent), item);
        cells.link(SIBLINGS, item, cells.get(parent, FIRST_CHILD));
        if (cells.get(parent, FIRST_CHILD) == NONE) {
            cells.set(parent, FIRST_CHILD, item);
        }
        int sameName = search(byName, name, INDEX, ANY);
        cells.link(SAME_NAME, item, sameName);
        if (sameName == NONE) {
            byName.add(hash(name, ANY), item);
        }
    }

    private void detach(int item) {
        assert item != root : "item " + item + " is the root, which cannot be moved or removed";
        assert find(id(item)) == item : "the ID " + id(item) + " of item " + item + " finds item " + find(id(item));
        byte[] name = cells.name(item);
        int parent = parent(item);
        byId.remove(hash(name, cells.get(item, INDEX)), item);
        byPlace.remove(hash(name, parent), item);
        int sibling = cells.unlink(SIBLINGS, item);
        assert sibling != NONE || cells.get(parent, FIRST_CHILD) == item
                : "item " + item + " has no sibling, but its parent's first child is " + cells.get(parent, FIRST_CHILD);
        if (cells.get(parent, FIRST_CHILD) == item) {
            cells.set(parent, FIRST_CHILD, sibling);
        }
        int sameName = cells.unlink(SAME_NAME, item);
        if (sameName == NONE) {
            byName.remove(hash(name, ANY), item);
        } else if (byName.contains(hash(name, ANY), item)) {
            byName.replace(hash(name, ANY), item, sameName);
        }
    }

    void forEachChild(int parent, IntConsumer action) {
        forEachInRing(SIBLINGS, cells.get(parent, FIRST_CHILD), action);
    }

    void forEachNamed(byte[] name, IntConsumer action) {
        forEachInRing(SAME_NAME, search(byName, name, INDEX, ANY), action);
    }

    private void forEachInRing(int ring, int first, IntConsumer action) {
        for (int item = first; item != NONE; item = cells.get(item, ring) == first ? NONE : cells.get(item, ring)) {
            action.accept(item);
        }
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
            if (cells.get(step, SIBLINGS) != cells.get(parent(step), FIRST_CHILD)) {
                return cells.get(step, SIBLINGS);
            }
        }
        return NONE;
    }
}
