package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Hashing;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Which record of the log is current for each key. Anyone may read; to change a key, one must hold its lock. */
final class Catalog {
    private final RecordLog log;
    private final PagePool pool;
    private final int dbPartPower;
    private final SlotTable[] tables;
    private final KeyOrder[] orders;
    private final long seed = ThreadLocalRandom.current().nextLong();
    private final LongAdder objectCount = new LongAdder();
    private final LongAdder tombstoneCount = new LongAdder();
    private final LongAdder fileCount = new LongAdder();
    private final LongAdder liveBytes = new LongAdder();

    Catalog(RecordLog log, PagePool pool, int dbPartPower) {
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

    boolean find(ObjectKey key, ItemHolder into) throws StoreFormatException {
        return find(key.high(), key.low(), key.shard(), into);
    }

    boolean find(long high, long low, int shard, ItemHolder into) throws StoreFormatException {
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
            if (log.read(location, into.record)) {
                if (!into.hasHash(high, low)) {
                    return findAmong(high, low, shard, false, into);
                }
                into.location = location;
                return true;
            }
        }
        return false;
    }

    /** Readies some keys for {@link #find}, all slots and then all records, so that their misses in the cache overlap. */
    void prefetch(List<ObjectKey> keys, ItemHolder into) {
        long[] locations = new long[keys.size()];
        for (int i = 0; i < locations.length; i++) {
            locations[i] = tables[part(keys.get(i).high())].first(hash(keys.get(i)));
        }
        for (long location : locations) {
            log.prefetch(location, into.record);
        }
    }

    /** Considers every slot with the hash. Of several shards it takes the newest, and of those the lowest. */
    boolean findAmong(long high, long low, int shard, boolean anyShard, ItemHolder into) throws StoreFormatException {
        while (true) {
            long best = ItemHolder.NOWHERE;
            long bestTimestamp = 0;
            int bestShard = 0;
            boolean moved = false;
            for (long location : tables[part(high)].all(hash(high, low, shard), anyShard)) {
                into.location = location;
                moved |= !log.read(location, into.record);
                if (!moved
                        && into.hasHash(high, low)
                        && (into.timestamp() > bestTimestamp
                                || (into.timestamp() == bestTimestamp && into.shard() < bestShard))) {
                    best = location;
                    bestTimestamp = into.timestamp();
                    bestShard = into.shard();
                }
            }
            if (!moved && (best == ItemHolder.NOWHERE || best == into.location || log.read(best, into.record))) {
                into.location = best;
                return !into.isEmpty();
            }
        }
    }

    boolean isCurrent(ObjectKey key, long location) {
        return tables[part(key.high())].contains(hash(key), location);
    }

    /** Makes a record current, in the place of what {@code previous} holds, if anything. */
    void publish(ObjectKey key, ItemHolder previous, byte kind, long location, int payloadBytes) {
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
            count(previous.kind(), previous.record.length(), -1);
        }
        if (kind != ItemRecord.REMOVAL) {
            count(kind, payloadBytes, 1);
        }
    }

    /** Brings a key's slot into the processor's cache. Only the one thread that changes the key's table may call it. */
    long touch(ObjectKey key) {
        return tables[part(key.high())].touch(hash(key));
    }

    private void count(byte kind, int payloadBytes, long sign) {
        (kind == ItemRecord.TOMBSTONE ? tombstoneCount : objectCount).add(sign);
        if (kind == ItemRecord.IN_FILE) {
            fileCount.add(sign);
        }
        liveBytes.add(sign * (Frame.BYTES + payloadBytes));
    }

    void move(ObjectKey key, long from, long to) {
        tables[part(key.high())].replace(hash(key), from, to);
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

    Counters counters() {
        long live = liveBytes();
        return new Counters(
                objectCount.sum(),
                tombstoneCount.sum(),
                live,
                Math.max(0, log.sizeBytes() - live),
                pool.allocatedBytes());
    }
}
