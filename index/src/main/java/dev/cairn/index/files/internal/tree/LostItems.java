package dev.cairn.index.files.internal.tree;

import static dev.cairn.index.files.internal.tree.ItemCells.NONE;
import static dev.cairn.index.files.internal.tree.ItemCells.PARENT;
import static dev.cairn.index.files.internal.tree.ItemCells.SAME_NAME;
import static dev.cairn.index.files.internal.tree.ItemCells.SIBLINGS;
import static dev.cairn.index.files.internal.tree.ItemCells.SLOT;

import dev.cairn.index.internal.table.PagePool;
import java.util.function.IntConsumer;

/**
 * The items that have vanished from outside. Each keeps its cell, and so its ID, its fingerprint and its last place,
 * until it is found again or forgotten. Its parent may be present or lost.
 *
 * <p>A place remembers only the last item that was lost from it. An earlier one, and one whose folder was deleted, is
 * <i>placeless</i>: its parent is {@link #nowhere}, and only its fingerprint can bring it back.
 */
public final class LostItems {
    /** A lost item is in no same-name ring, so that field of its cell serves for one ring of all lost items. */
    private static final int ALL_LOST = SAME_NAME;

    public final int nowhere;
    private final ItemCells cells;
    private final ItemKeys byId;
    private final ItemKeys byPlace;
    private int first = NONE;
    private long size;

    LostItems(PagePool pool, ItemCells cells) {
        this.cells = cells;
        this.byId = new ItemKeys(pool, cells, SLOT);
        this.byPlace = new ItemKeys(pool, cells, PARENT);
        this.nowhere = cells.allocate(true);
    }

    public long size() {
        return size;
    }

    public boolean contains(int item) {
        return item != nowhere && find(cells.name(item), cells.get(item, SLOT)) == item;
    }

    /** The lost item with an ID, or {@link ItemTree#NONE}. */
    public int find(RawId id) {
        return find(id.name(), id.slot());
    }

    public int find(byte[] name, int slot) {
        return size == 0 ? NONE : byId.find(name, slot);
    }

    /** The item of a kind that was last lost from a place, or {@link ItemTree#NONE}. */
    public int at(int parent, byte[] name, boolean directory) {
        int item = size == 0 ? NONE : byPlace.find(name, parent);
        return item != NONE && cells.isDirectory(item) == directory ? item : NONE;
    }

    /** Takes in a cell that has its name and slot, and is in no ring or table. */
    void add(int item, int parent) {
        byte[] name = cells.name(item);
        byId.add(item, name);
        cells.link(ALL_LOST, item, first);
        first = first == NONE ? item : first;
        size++;
        place(item, name, parent);
    }

    /** Gives an item's cell back to the caller. The items that were lost from it stay below it. */
    void remove(int item) {
        byte[] name = cells.name(item);
        unplace(item, name);
        byId.remove(item, name);
        int next = cells.unlink(ALL_LOST, item);
        first = first == item ? next : first;
        size--;
    }

    /** Drops a lost item for good, so that its ID is free again. */
    public void forget(int item) {
        remove(item);
        makeChildrenPlaceless(item);
        cells.free(item);
    }

    public void forgetAll() {
        while (first != NONE) {
            forget(first);
        }
    }

    /** Detaches the items that were lost from a directory, before the directory's cell is freed. */
    void makeChildrenPlaceless(int directory) {
        while (cells.firstLostChild(directory) != NONE) {
            makePlaceless(cells.firstLostChild(directory));
        }
    }

    private void makePlaceless(int item) {
        byte[] name = cells.name(item);
        unplace(item, name);
        place(item, name, nowhere);
    }

    private void place(int item, byte[] name, int parent) {
        cells.set(item, PARENT, parent);
        if (parent != nowhere) {
            int earlier = byPlace.find(name, parent);
            if (earlier != NONE) {
                makePlaceless(earlier);
            }
            byPlace.add(item, name);
        }
        cells.link(SIBLINGS, item, cells.firstLostChild(parent));
        if (cells.firstLostChild(parent) == NONE) {
            cells.setFirstLostChild(parent, item);
        }
    }

    private void unplace(int item, byte[] name) {
        int parent = cells.get(item, PARENT);
        if (parent != nowhere) {
            byPlace.remove(item, name);
        }
        int sibling = cells.unlink(SIBLINGS, item);
        if (cells.firstLostChild(parent) == item) {
            cells.setFirstLostChild(parent, sibling);
        }
    }

    public void forEach(IntConsumer action) {
        cells.forEachInRing(ALL_LOST, first, action);
    }

    public void forEachChild(int parent, IntConsumer action) {
        cells.forEachInRing(SIBLINGS, cells.firstLostChild(parent), action);
    }

    /** Whether fewer than {@code limit} items were lost directly from a directory. It counts no further than that. */
    public boolean hasFewerChildrenThan(int parent, int limit) {
        int child = cells.firstLostChild(parent);
        int count = 0;
        for (; child != NONE && count < limit; count++) {
            int sibling = cells.get(child, SIBLINGS);
            child = sibling == cells.firstLostChild(parent) ? NONE : sibling;
        }
        return count < limit;
    }

    /** As {@link ItemTree#next}, for what was lost from {@code top} and from the lost directories below it. */
    public int next(int item, int top) {
        if (cells.firstLostChild(item) != NONE) {
            return cells.firstLostChild(item);
        }
        for (int step = item; step != top; step = cells.get(step, PARENT)) {
            if (cells.get(step, SIBLINGS) != cells.firstLostChild(cells.get(step, PARENT))) {
                return cells.get(step, SIBLINGS);
            }
        }
        return NONE;
    }
}
