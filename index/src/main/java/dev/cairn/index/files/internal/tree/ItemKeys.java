package dev.cairn.index.files.internal.tree;

import static dev.cairn.index.files.internal.tree.ItemCells.NONE;

import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Finds items by their name and one field of their cell, such as the slot or the parent. No two may share both. */
final class ItemKeys {
    /** Stands for the field in a table whose items are found by name alone. Their number is always 0. */
    static final int NO_FIELD = -1;

    private final ItemCells cells;
    private final int field;
    private final SlotTable table;
    private final long seed = ThreadLocalRandom.current().nextLong();

    /** Keeps the JIT from dropping the reads that stand in for a prefetch. */
    long touched;

    ItemKeys(PagePool pool, ItemCells cells, int field) {
        this.cells = cells;
        this.field = field;
        this.table = new SlotTable(pool);
    }

    private long hash(byte[] name, int number) {
        return NameHash.mix(seed ^ ((long) number << 32), name);
    }

    int numberOf(int item) {
        return field == NO_FIELD ? 0 : cells.get(item, field);
    }

    /** The item with this name whose field holds {@code number}, or {@link ItemCells#NONE}. */
    int find(byte[] name, int number) {
        long hash = hash(name, number);
        int first = (int) table.first(hash);
        if (first == NONE || matches(first, name, number)) {
            return first;
        }
        for (long other : table.all(hash, false)) {
            if (matches((int) other, name, number)) {
                return (int) other;
            }
        }
        return NONE;
    }

    /**
     * Brings the slots of some names, with the number 0, into the processor's cache. All the hashing comes first, so
     * that no branch lies between the cache misses and they overlap.
     */
    void prefetch(byte[][] names) {
        long[] hashes = new long[names.length];
        for (int i = 0; i < names.length; i++) {
            hashes[i] = hash(names[i], 0);
        }
        for (long hash : hashes) {
            touched += table.touch(hash);
        }
    }

    private boolean matches(int item, byte[] name, int number) {
        return numberOf(item) == number && Arrays.equals(cells.name(item), name);
    }

    /** The cell must hold this name and its field already, and keep both until the item is removed. */
    void add(int item, byte[] name) {
        table.add(hash(name, numberOf(item)), item);
    }

    void remove(int item, byte[] name) {
        table.remove(hash(name, numberOf(item)), item);
    }

    /** Gives an item's entry to a successor with the same key. Returns false if the item has no entry. */
    boolean replaceIfPresent(int item, byte[] name, int successor) {
        long hash = hash(name, numberOf(item));
        boolean present = table.contains(hash, item);
        if (present) {
            table.replace(hash, item, successor);
        }
        return present;
    }
}
