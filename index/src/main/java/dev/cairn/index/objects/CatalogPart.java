package dev.cairn.index.objects;

import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The tables of all the keys that share their top {@code dbPartPower} bits. Anyone may read; to change a key, one must
 * hold its lock.
 */
final class CatalogPart {
    /** This many slots are touched before any is used, so that the misses in the cache overlap. */
    private static final int OVERLAPPED_SLOTS = 64;

    final SlotTable table;
    final KeyOrder order;

    private final RecordFinder finder;
    private final int ringPartPower;
    private final PartitionSums sums;
    private ItemCounts counts;

    /** Whether an item has been counted out of which nothing was known, so that the counts may be a little off. */
    private boolean miscounted;

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that stand in for a prefetch.
    private long touched;

    /** What a part is made of. */
    record Tables(SlotTable table, KeyOrder order, PartitionSums sums, ItemCounts counts, boolean miscounted) {
        static Tables empty(PagePool pool) {
            return new Tables(
                    new SlotTable(pool), new KeyOrder(pool), new PartitionSums(pool), new ItemCounts(), false);
        }
    }

    CatalogPart(RecordFinder finder, int ringPartPower, Tables tables) {
        this.finder = finder;
        this.ringPartPower = ringPartPower;
        this.table = tables.table;
        this.order = tables.order;
        this.sums = tables.sums;
        this.counts = tables.counts;
        this.miscounted = tables.miscounted;
    }

    /** Returns whether the key has an item, which may be {@linkplain ItemHolder#isLost lost}. */
    boolean locate(ObjectKey key, ItemHolder into) throws IOException {
        return finder.locate(table, key.high(), key.low(), key.shard(), into);
    }

    /** Makes a record current in the place of another. */
    void publish(ObjectKey key, RecordFacts before, RecordFacts after) {
        if (before.isItem() || after.isItem()) {
            changeTables(key, before, after);
        }
        trackDamage(key, after.isLostItem());
    }

    private synchronized void changeTables(ObjectKey key, RecordFacts before, RecordFacts after) {
        if (!after.isItem()) {
            order.remove(key);
            table.remove(finder.hash(key), before.location);
        } else if (!before.isItem()) {
            table.add(finder.hash(key), after.location);
            order.add(key);
        } else {
            table.replace(finder.hash(key), before.location, after.location);
        }
        sums.replace(key.high() >>> (Long.SIZE - ringPartPower), before, after);
        counts.count(before, -1);
        counts.count(after, 1);
        miscounted |= before.guessed;
    }

    /** Points a key at a copy of its record. */
    void move(ObjectKey key, byte storedKind, long from, long to) {
        assert to > from : "a record can only move on, not from " + from + " to " + to;
        table.replace(finder.hash(key), from, to);
        trackDamage(key, ItemRecord.isLost(storedKind));
    }

    private void trackDamage(ObjectKey key, boolean lost) {
        if (lost) {
            finder.damage().noteRecord(key);
        } else {
            finder.damage().forgetRecord(key);
        }
    }

    /** Publishes records that were read from the log. No other thread may change this part meanwhile. */
    void apply(PendingChanges changes) throws IOException {
        ItemHolder previous = new ItemHolder();
        RecordFacts before = new RecordFacts();
        RecordFacts after = new RecordFacts();
        for (int index = 0; index < changes.size(); index++) {
            if (index % OVERLAPPED_SLOTS == 0) {
                touchSlots(changes, index, Math.min(index + OVERLAPPED_SLOTS, changes.size()));
            }
            ObjectKey key = changes.key(index);
            locate(key, previous);
            before.describe(previous);
            changes.get(index, after);
            publish(key, before, after);
        }
    }

    private void touchSlots(PendingChanges changes, int from, int to) {
        long seen = 0;
        for (int index = from; index < to; index++) {
            seen ^= table.touch(finder.hash(changes.key(index)));
        }
        touched = seen;
    }

    /** Counts all the items again if that is needed. No other thread may use this part meanwhile. */
    synchronized void recountIfMiscounted() throws IOException {
        if (!miscounted) {
            return;
        }
        ItemCounts recounted = new ItemCounts();
        ItemHolder item = new ItemHolder();
        RecordFacts facts = new RecordFacts();
        List<ObjectKey> keys = new ArrayList<>();
        for (ObjectKey next = ObjectKey.FIRST; next != null; keys.clear()) {
            next = order.collect(next, ObjectKey.LAST, keys);
            for (ObjectKey key : keys) {
                locate(key, item);
                facts.describe(item);
                recounted.count(facts, 1);
            }
        }
        counts = recounted;
        miscounted = false;
    }

    synchronized ItemCounts counts() {
        return counts.copy();
    }

    synchronized PartitionSums.Sums sumsOf(long partition) {
        return sums.get(partition);
    }

    synchronized void correctSums(long partition, PartitionSums.Sums counted) {
        sums.correct(partition, counted);
    }

    /** The ring partitions that have an item, in no order. */
    synchronized long[] occupiedPartitions() {
        return sums.occupied();
    }

    /** The part as it is now, which the caller closes. No change may be under way, and all may go on afterwards. */
    synchronized FrozenPart freeze(long position, KeyRange keys) {
        return new FrozenPart(
                position,
                table.freeze(),
                order.freeze(),
                sums.freeze(),
                finder.damage().recordsIn(keys),
                counts.copy(),
                miscounted);
    }
}
