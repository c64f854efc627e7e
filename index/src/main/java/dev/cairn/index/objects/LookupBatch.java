package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.table.SlotTable;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keys to {@linkplain IndexDb#lookup(LookupBatch) look up together}, and a holder for the item of each. That is
 * faster than one by one, because their waits for memory overlap. Used again and again, it allocates nothing. It is
 * for one thread, and any store.
 *
 * {@snippet :
 * LookupBatch batch = new LookupBatch(32);
 * keys.forEach(batch::add);
 * db.lookup(batch);
 * for (int i = 0; i < batch.size(); i++) {
 *     newest = Math.max(newest, batch.found(i) ? batch.item(i).timestamp() : 0);
 * }
 * }
 */
public final class LookupBatch {
    /** The most keys that a batch can have room for. */
    public static final int MAX_CAPACITY = 65_536;

    /** How many keys are fetched at a time. More records would push each other out of the processor's cache. */
    private static final int OVERLAPPED = 32;

    private final long[] highs;
    private final long[] lows;
    private final int[] shards;
    private final ItemHolder[] items;
    private final @Nullable StoreFormatException[] damage;
    private final @Nullable SlotTable[] tables = new SlotTable[OVERLAPPED];
    private final long[] hashes = new long[OVERLAPPED];
    private final long[] locations = new long[OVERLAPPED];
    private int size;
    private int answered;

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that stand in for a prefetch.
    private long touched;

    /**
     * An empty batch with room for so many keys.
     *
     * @throws IllegalArgumentException unless that is from 1 to {@link #MAX_CAPACITY}
     */
    public LookupBatch(int capacity) {
        if (capacity < 1 || capacity > MAX_CAPACITY) {
            throw new IllegalArgumentException("a capacity is from 1 to " + MAX_CAPACITY + ", not " + capacity);
        }
        highs = new long[capacity];
        lows = new long[capacity];
        shards = new int[capacity];
        damage = new StoreFormatException[capacity];
        items = new ItemHolder[capacity];
        Arrays.setAll(items, _ -> new ItemHolder());
    }

    /**
     * Adds a key, whose index is the size before the call.
     *
     * @throws IllegalStateException if the batch is full
     */
    public void add(ObjectKey key) {
        add(key.high(), key.low(), key.shard());
    }

    /**
     * Adds the key with these {@linkplain ObjectKey parts}.
     *
     * @throws IllegalArgumentException if the shard is not from 0 to 255
     * @throws IllegalStateException if the batch is full
     */
    public void add(long high, long low, int shard) {
        ObjectKey.checkShard(shard);
        if (size == items.length) {
            throw new IllegalStateException("the batch is full, with " + size + " keys");
        }
        highs[size] = high;
        lows[size] = low;
        shards[size++] = shard;
    }

    /** How many keys it has. */
    public int size() {
        return size;
    }

    /** Forgets the keys and their items. */
    public void clear() {
        size = 0;
        answered = 0;
    }

    /**
     * Whether a key has an item, which may be a tombstone.
     *
     * @throws StoreFormatException if this key's record is damaged
     * @throws IllegalStateException if the key has not been looked up
     */
    public boolean found(int index) throws StoreFormatException {
        return !item(index).buffer.isEmpty();
    }

    /**
     * The holder of a key's item, which is empty if it has none. It belongs to the batch, and the next lookup fills it
     * again.
     *
     * @throws StoreFormatException if this key's record is damaged
     * @throws IllegalStateException if the key has not been looked up
     */
    public ItemHolder item(int index) throws StoreFormatException {
        if (Objects.checkIndex(index, size) >= answered) {
            throw new IllegalStateException("key " + index + " has not been looked up");
        }
        StoreFormatException damaged = damage[index];
        if (damaged != null) {
            throw damaged;
        }
        return items[index];
    }

    /** Returns how many keys were found. */
    int lookUpIn(Catalog catalog) throws IOException {
        answered = 0;
        int foundCount = 0;
        for (int from = 0; from < size; from += OVERLAPPED) {
            int count = Math.min(OVERLAPPED, size - from);
            findLocations(catalog, from, count);
            catalog.log.prefetch(locations, count, items[from].buffer);
            for (int i = 0; i < count; i++) {
                foundCount += read(catalog, from + i, tables[i] != null, locations[i]) ? 1 : 0;
            }
        }
        // The batch may outlive the store, and must not keep its tables reachable.
        Arrays.fill(tables, null);
        answered = size;
        return foundCount;
    }

    /** Each loop is short and has no branch that depends on memory, so the processor overlaps its cache misses. */
    private void findLocations(Catalog catalog, int from, int count) {
        for (int i = 0; i < count; i++) {
            tables[i] = catalog.tableIfLoaded(highs[from + i]);
            hashes[i] = catalog.hash(highs[from + i], lows[from + i], shards[from + i]);
        }
        long seen = 0;
        for (int i = 0; i < count; i++) {
            SlotTable table = tables[i];
            seen ^= table == null ? 0 : table.touch(hashes[i]);
        }
        touched = seen;
        for (int i = 0; i < count; i++) {
            SlotTable table = tables[i];
            locations[i] = table == null ? SlotTable.ABSENT : table.first(hashes[i]);
        }
    }

    private boolean read(Catalog catalog, int index, boolean probed, long location) throws IOException {
        ItemBuffer item = items[index].buffer;
        item.clear();
        damage[index] = null;
        if (probed && location == SlotTable.ABSENT) {
            return false;
        }
        try {
            return (probed && item.readIfSound(catalog.log, location, highs[index], lows[index]))
                    || catalog.lookup(highs[index], lows[index], shards[index], item);
        } catch (StoreFormatException damaged) {
            damage[index] = damaged;
            return false;
        }
    }
}
