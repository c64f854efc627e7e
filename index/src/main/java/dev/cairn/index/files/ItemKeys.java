package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.internal.table.Hashing;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Finds items by their name and one field of their cell, such as the slot or the parent. No two may share both. */
final class ItemKeys {
    /** In the place of a field, for items that are found by their name alone. Their number is always 0. */
    static final int NO_FIELD = -1;

    private final ItemCells cells;
    private final int field;
    private final SlotTable table;
    private final long seed = ThreadLocalRandom.current().nextLong();

    ItemKeys(PagePool pool, ItemCells cells, int field) {
        this.cells = cells;
        this.field = field;
        this.table = new SlotTable(pool);
    }

    /** Takes a name into a hash. */
    static long mix(long hash, byte[] name) {
        ByteBuffer words = ByteBuffer.wrap(name);
        long mixed = Hashing.mix(hash, name.length);
        while (words.remaining() >= Long.BYTES) {
            mixed = Hashing.mix(mixed, words.getLong());
        }
        long rest = 0;
        while (words.hasRemaining()) {
            rest = rest << 8 | (words.get() & 0xFF);
        }
        return Hashing.mix(mixed, rest);
    }

    private long hash(byte[] name, int number) {
        return mix(seed ^ ((long) number << 32), name);
    }

    private int numberOf(int item) {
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

    /** Puts an item with the same key in the place of another, if that one is here. */
    void replaceIfPresent(int item, byte[] name, int successor) {
        long hash = hash(name, numberOf(item));
        if (table.contains(hash, item)) {
            table.replace(hash, item, successor);
        }
    }
}
