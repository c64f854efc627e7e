package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import dev.cairn.index.objects.internal.health.DamageRegister.Place;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The tables of the keys that share their top {@code dbPartPower} bits, under the locking rules of {@link Catalog}. */
public final class CatalogPart {
    /** This many slots are touched before any is used, so that the misses in the cache overlap. */
    private static final int OVERLAPPED_SLOTS = 64;

    final SlotTable table;
    final KeyOrder order;

    private final RecordFinder finder;
    private final int ringPartPower;
    private final PartitionSums sums;
    private ItemCounts counts;

    /** Whether the counts may be off, because an item was subtracted whose kind and length were only guessed. */
    private boolean miscounted;

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that stand in for a prefetch.
    private long touched;

    /** The contents of a part, either empty or as a checkpoint had them. */
    public record Tables(SlotTable table, KeyOrder order, PartitionSums sums, ItemCounts counts, boolean miscounted) {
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

    public boolean locate(Key key, ItemBuffer into) throws IOException {
        return finder.locate(table, key.high(), key.low(), key.shard(), into);
    }

    void publish(RecordFacts before, RecordFacts after) {
        if (before.isItem() || after.isItem()) {
            changeTables(before, after);
        }
        if (after.isLostItem() || finder.damage().hasKeys()) {
            trackDamage(after.key(), after.isLostItem());
        }
    }

    private synchronized void changeTables(RecordFacts before, RecordFacts after) {
        long hash = finder.hash(after.high, after.low, after.shard);
        if (!after.isItem()) {
            order.remove(after.key());
            table.remove(hash, before.location);
        } else if (!before.isItem()) {
            table.add(hash, after.location);
            order.add(after.high, after.low, after.shard);
        } else {
            table.replace(hash, before.location, after.location);
        }
        sums.replace(after.high >>> (Long.SIZE - ringPartPower), before, after);
        counts.count(before, -1);
        counts.count(after, 1);
        miscounted |= before.guessed;
    }

    void move(Key key, byte storedKind, long from, long to) {
        assert to > from : "a record can only move on, not from " + from + " to " + to;
        table.replace(finder.hash(key), from, to);
        trackDamage(key, ItemRecord.isLost(storedKind));
    }

    private void trackDamage(Key key, boolean lost) {
        if (lost) {
            finder.damage().note(key, Place.RECORD);
        } else {
            finder.damage().forget(key, Place.RECORD);
        }
    }

    /** Publishes records that were read from the log. No other thread may change this part meanwhile. */
    public void apply(PendingChanges changes) throws IOException {
        ItemBuffer previous = new ItemBuffer();
        RecordFacts before = new RecordFacts();
        RecordFacts after = new RecordFacts();
        for (int index = 0; index < changes.size(); index++) {
            if (index % OVERLAPPED_SLOTS == 0) {
                touchSlots(changes, index, Math.min(index + OVERLAPPED_SLOTS, changes.size()));
            }
            changes.get(index, after);
            finder.locate(table, after.high, after.low, after.shard, previous);
            before.describe(previous);
            publish(before, after);
        }
    }

    private void touchSlots(PendingChanges changes, int from, int to) {
        long seen = 0;
        for (int index = from; index < to; index++) {
            seen ^= table.touch(finder.hash(changes.key(index)));
        }
        touched = seen;
    }

    /** Reads and counts all the items again if the counts may be off. No other thread may use this part meanwhile. */
    public synchronized void recountIfMiscounted() throws IOException {
        if (!miscounted) {
            return;
        }
        ItemCounts recounted = new ItemCounts();
        ItemBuffer item = new ItemBuffer();
        RecordFacts facts = new RecordFacts();
        List<Key> keys = new ArrayList<>();
        for (Key next = Key.FIRST; next != null; keys.clear()) {
            next = order.collect(next, Key.LAST, keys);
            for (Key key : keys) {
                locate(key, item);
                facts.describe(item);
                recounted.count(facts, 1);
            }
        }
        counts = recounted;
        miscounted = false;
    }

    public synchronized ItemCounts counts() {
        return counts.copy();
    }

    synchronized PartitionSums.Sums sumsOf(long partition) {
        return sums.get(partition);
    }

    synchronized void correctSums(long partition, PartitionSums.Sums counted) {
        sums.correct(partition, counted);
    }

    synchronized long[] occupiedPartitions() {
        return sums.occupied();
    }

    /** A snapshot, which the caller closes. No change may be under way during the call. */
    synchronized FrozenPart freeze(long position, KeyRange keys) {
        return new FrozenPart(
                position,
                table.freeze(),
                order.freeze(),
                sums.freeze(),
                finder.damage().keys(keys, Place.RECORD),
                counts.copy(),
                miscounted);
    }
}
