package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.INDEX;
import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.ItemCells.PARENT;
import static dev.cairn.index.files.ItemCells.SAME_NAME;
import static dev.cairn.index.files.ItemCells.SIBLINGS;

import dev.cairn.index.internal.table.PagePool;
import java.util.function.IntConsumer;

/**
 * The items that have vanished from outside. Each keeps its cell, and so its ID, its fingerprint and its last place,
 * until it is found again or forgotten. Its parent may be present or lost.
 *
 * <p>A place remembers only the last item that was lost from it. An earlier one, and one whose folder was deleted, is
 * <i>placeless</i>: its parent is {@link #nowhere}, and only its fingerprint can bring it back.
 */
final class LostItems {
    /** A lost item is in no ring of its name, so that field joins all of them. */
    private static final int ALL_LOST = SAME_NAME;

    final int nowhere;
    private final ItemCells cells;
    private final ItemKeys byId;
    private final ItemKeys byPlace;
    private int first = NONE;
    private long size;

    LostItems(PagePool pool, ItemCells cells) {
        this.cells = cells;
        this.byId = new ItemKeys(pool, cells, INDEX);
        this.byPlace = new ItemKeys(pool, cells, PARENT);
        this.nowhere = cells.allocate(true);
    }

    long size() {
        return size;
    }

    boolean contains(int item) {
        return item != nowhere && find(cells.name(item), cells.get(item, INDEX)) == item;
    }

    /** The lost item with an ID, or {@link ItemCells#NONE}. */
    int find(ItemId id) {
        return find(id.nameBytes(), id.index());
    }

    int find(byte[] name, int index) {
        return size == 0 ? NONE : byId.find(name, index);
    }

    /** The item of a kind that was last lost from a place, or {@link ItemCells#NONE}. */
    int at(int parent, byte[] name, boolean directory) {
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

    /** Frees an item's slot. */
    void forget(int item) {
        remove(item);
        makeChildrenPlaceless(item);
        cells.free(item);
    }

    void forgetAll() {
        while (first != NONE) {
            forget(first);
        }
    }

    /** For a directory whose cell is about to be freed. */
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

    void forEach(IntConsumer action) {
        cells.forEachInRing(ALL_LOST, first, action);
    }

    void forEachChild(int parent, IntConsumer action) {
        cells.forEachInRing(SIBLINGS, cells.firstLostChild(parent), action);
    }

    /** Whether fewer than {@code limit} items were lost directly from a directory. It counts no further than that. */
    boolean hasFewerChildrenThan(int parent, int limit) {
        int child = cells.firstLostChild(parent);
        int count = 0;
        for (; child != NONE && count < limit; count++) {
            int sibling = cells.get(child, SIBLINGS);
            child = sibling == cells.firstLostChild(parent) ? NONE : sibling;
        }
        return count < limit;
    }

    /** As {@link ItemTree#next}, for what was lost from {@code top} and from the lost directories below it. */
    int next(int item, int top) {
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
