package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.Label;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.table.Hashing;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Which record of the log is current for each key. Anyone may read; to change a key, one must hold its lock. */
final class Catalog {
    final KnownDamage damage = new KnownDamage();

    private final MappedLog log;
    private final PagePool pool;
    private final int dbPartPower;
    private final SlotTable[] tables;
    private final KeyOrder[] orders;
    private final long seed = ThreadLocalRandom.current().nextLong();
    private final LongAdder objectCount = new LongAdder();
    private final LongAdder tombstoneCount = new LongAdder();
    private final LongAdder fileCount = new LongAdder();
    private final LongAdder liveBytes = new LongAdder();

    Catalog(MappedLog log, PagePool pool, int dbPartPower) {
        this.log = log;
        this.pool = pool;
        this.dbPartPower = dbPartPower;
        this.tables = new SlotTable[1 << dbPartPower];
        this.orders = new KeyOrder[tables.length];
        Arrays.setAll(tables, _ -> new SlotTable(pool));
        Arrays.setAll(orders, _ -> new KeyOrder(pool));
    }

    /** Real hashes are far from uniform in their top bits, so all are mixed again. Shards stay neighbours. */
    long hash(long high, long low, int shard) {
        return (Hashing.mix(Hashing.mix(seed, high), low) & ~0xFFL) | shard;
    }

    long hash(ObjectKey key) {
        return hash(key.high(), key.low(), key.shard());
    }

    int partCount() {
        return tables.length;
    }

    int part(long high) {
        return (int) (high >>> 56) >>> (8 - dbPartPower);
    }

    boolean find(ObjectKey key, ItemHolder into) throws IOException {
        return find(key.high(), key.low(), key.shard(), into);
    }

    /** Returns whether the key has an item, and throws {@link StoreFormatException} if that is lost to damage. */
    boolean find(long high, long low, int shard, ItemHolder into) throws IOException {
        return requireSound(locate(high, low, shard, into), into);
    }

    /** Finds the newest item with a hash, and of equally new ones that of the lowest shard. */
    boolean findNewestShard(long high, long low, ItemHolder into) throws IOException {
        return requireSound(locateAmong(high, low, 0, true, into), into);
    }

    private boolean requireSound(boolean found, ItemHolder item) throws StoreFormatException {
        if (found && item.isLost()) {
            StoreFormatException lost = lost(item);
            item.location = ItemHolder.NOWHERE;
            throw lost;
        }
        return found;
    }

    StoreFormatException lost(ItemHolder item) {
        return log.damaged(
                item.location, "the record of " + item.key() + " is lost; a newer commit or a replica heals it");
    }

    /** Returns whether the key has an item, which may be {@linkplain ItemHolder#isLost lost}. */
    boolean locate(ObjectKey key, ItemHolder into) throws IOException {
        return locate(key.high(), key.low(), key.shard(), into);
    }

    private boolean locate(long high, long low, int shard, ItemHolder into) throws IOException {
        into.location = ItemHolder.NOWHERE;
        SlotTable table = tables[part(high)];
        long hash = hash(high, low, shard);
        // A read fails only if compaction has just moved the record, and then the table knows where to.
        for (long location, gone = SlotTable.ABSENT;
                (location = table.first(hash)) != SlotTable.ABSENT;
                gone = location) {
            if (location == gone) {
                throw log.damaged(location, "expected the table to point at a segment that exists");
            }
            if (read(location, high, low, shard, into)) {
                if (!into.hasHash(high, low)) {
                    return locateAmong(high, low, shard, false, into);
                }
                into.location = location;
                return true;
            }
        }
        return false;
    }

    /** Reads a record that the table has for a key, or makes a stand-in. Returns false if its segment has gone. */
    private boolean read(long location, long high, long low, int shard, ItemHolder into) throws IOException {
        try {
            return into.read(log, location);
        } catch (StoreFormatException damaged) {
            return readLabel(location, new ObjectKey(high, low, shard), into);
        }
    }

    private boolean readLabel(long location, ObjectKey wanted, ItemHolder into) throws IOException {
        Label label = log.label(location);
        ObjectKey key = wanted;
        if (label != null && ItemRecord.isLabel(label.start())) {
            key = ItemRecord.key(label.start());
            long timestamp = label.start().getLong(ItemRecord.TIMESTAMP);
            into.holdLost(key, label.start().get(ItemRecord.KIND), timestamp, label.payloadBytes());
        } else {
            // The table's 56 bits of hash are all that says whose record it is, and they are almost never wrong.
            into.holdLost(key, ItemRecord.INLINE, ItemRecord.UNKNOWN_TIMESTAMP, 0);
        }
        // Noted first and checked afterwards, so that a commit in between cannot leave the note behind.
        damage.noteRecord(key);
        if (!isCurrent(key, location)) {
            damage.forgetRecord(key);
        }
        return Frame.segmentOf(location) >= log.firstSegment();
    }

    /** Readies some keys for {@link #find}, all slots and then all records, so that their misses in the cache overlap. */
    void prefetch(List<ObjectKey> keys, ItemHolder into) {
        long[] locations = new long[keys.size()];
        for (int i = 0; i < locations.length; i++) {
            locations[i] = tables[part(keys.get(i).high())].first(hash(keys.get(i)));
        }
        log.prefetch(locations, into.record);
    }

    /** Considers every slot with the hash. Of several shards it takes the newest, and of those the lowest. */
    private boolean locateAmong(long high, long low, int shard, boolean anyShard, ItemHolder into) throws IOException {
        while (true) {
            long best = ItemHolder.NOWHERE;
            long bestTimestamp = 0;
            int bestShard = 0;
            boolean moved = false;
            for (long location : tables[part(high)].all(hash(high, low, shard), anyShard)) {
                into.location = location;
                moved |= !read(location, high, low, shard, into);
                if (!moved && into.hasHash(high, low)) {
                    long timestamp = latestPossibleTimestamp(into);
                    if (timestamp > bestTimestamp || (timestamp == bestTimestamp && into.shard() < bestShard)) {
                        best = location;
                        bestTimestamp = timestamp;
                        bestShard = into.shard();
                    }
                }
            }
            if (!moved && (best == ItemHolder.NOWHERE || best == into.location || read(best, high, low, shard, into))) {
                into.location = best;
                return !into.isEmpty();
            }
        }
    }

    private static long latestPossibleTimestamp(ItemHolder item) {
        return item.isLost() && item.timestamp() == ItemRecord.UNKNOWN_TIMESTAMP ? Long.MAX_VALUE : item.timestamp();
    }

    /** Whether the table may have the key in a segment. It reads no record. */
    boolean mayBeIn(long segment, ObjectKey key) {
        return Arrays.stream(tables[part(key.high())].all(hash(key), false))
                .anyMatch(location -> Frame.segmentOf(location) == segment);
    }

    boolean isCurrent(ObjectKey key, long location) {
        return tables[part(key.high())].contains(hash(key), location);
    }

    /** Makes a record current, in the place of what {@code previous} holds, if anything. */
    void publish(ObjectKey key, ItemHolder previous, byte storedKind, long location, int payloadBytes) {
        byte kind = ItemRecord.kindOf(storedKind);
        int part = part(key.high());
        if (kind == ItemRecord.REMOVAL) {
            if (!previous.isEmpty()) {
                // The order first, since only that can run out of memory.
                orders[part].remove(key);
                tables[part].remove(hash(key), previous.location);
            }
        } else if (previous.isEmpty()) {
            tables[part].add(hash(key), location);
            orders[part].add(key);
        } else {
            tables[part].replace(hash(key), previous.location, location);
        }
        if (!previous.isEmpty()) {
            count(previous.kind(), previous.payloadBytes(), -1);
        }
        if (kind != ItemRecord.REMOVAL) {
            count(kind, payloadBytes, 1);
        }
        trackDamage(key, kind == ItemRecord.REMOVAL ? kind : storedKind);
    }

    private void trackDamage(ObjectKey key, byte storedKind) {
        if (ItemRecord.isLost(storedKind)) {
            damage.noteRecord(key);
        } else {
            damage.forgetRecord(key);
        }
    }

    /** Brings a key's slot into the processor's cache. Only the one thread that changes the key's table may call it. */
    long touch(ObjectKey key) {
        return tables[part(key.high())].touch(hash(key));
    }

    private void count(byte kind, int payloadBytes, long sign) {
        (kind == ItemRecord.TOMBSTONE ? tombstoneCount : objectCount).add(sign);
        if (ItemRecord.isInFile(kind)) {
            fileCount.add(sign);
        }
        liveBytes.add(sign * (Frame.BYTES + payloadBytes));
    }

    void move(ObjectKey key, byte storedKind, long from, long to) {
        assert to > from : "a record can only move on, not from " + from + " to " + to;
        tables[part(key.high())].replace(hash(key), from, to);
        trackDamage(key, storedKind);
    }

    /** Adds the next few keys from {@code first} to {@code last}, in order, and returns where to go on, or null. */
    @Nullable
    ObjectKey collectKeys(ObjectKey first, ObjectKey last, List<ObjectKey> into) {
        int part = part(first.high());
        ObjectKey next = orders[part].collect(first, last, into);
        return next != null || part >= part(last.high())
                ? next
                : new ObjectKey((part + 1L) << (64 - dbPartPower), 0, 0);
    }

    boolean hasContentFiles() {
        return fileCount.sum() > 0;
    }

    long liveBytes() {
        return liveBytes.sum();
    }

    long deadBytes() {
        return Math.max(0, log.sizeBytes() - liveBytes());
    }

    Counters counters() {
        return new Counters(objectCount.sum(), tombstoneCount.sum(), liveBytes(), deadBytes(), pool.allocatedBytes());
    }
}
