package dev.cairn.index.objects.internal.catalog;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.Label;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.table.SlotTable;
import dev.cairn.index.objects.internal.health.DamageRegister;
import dev.cairn.index.objects.internal.health.DamageRegister.Place;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Follows a table's slots to a key's record, and notes any damage that it meets there. It takes no lock. The seed of
 * the tables' hashes is random, so that nobody can choose keys that collide.
 */
record RecordFinder(MappedLog log, DamageRegister damage, long seed) {
    /** Mixes a key again, since one disk's keys cluster. The shard is the low byte, so that shards are neighbours. */
    long hash(long high, long low, int shard) {
        return (Hashing.mix(Hashing.mix(seed, high), low) & ~0xFFL) | shard;
    }

    long hash(Key key) {
        return hash(key.high(), key.low(), key.shard());
    }

    boolean locate(SlotTable table, long high, long low, int shard, ItemBuffer into) throws IOException {
        into.clear();
        long hash = hash(high, low, shard);
        // A read returns false only if compaction has just moved the record, and then the table has its new location.
        for (long location, gone = SlotTable.ABSENT;
                (location = table.first(hash)) != SlotTable.ABSENT;
                gone = location) {
            if (location == gone) {
                throw log.damaged(location, "expected the table to point at a segment that exists");
            }
            if (read(table, location, high, low, shard, into)) {
                if (!into.hasHash(high, low)) {
                    return locateAmong(table, high, low, shard, false, into);
                }
                into.setLocation(location);
                return true;
            }
        }
        return false;
    }

    /** Reads a record that the table has for a key, or makes a stand-in. Returns false if its segment has gone. */
    private boolean read(SlotTable table, long location, long high, long low, int shard, ItemBuffer into)
            throws IOException {
        try {
            return into.read(log, location);
        } catch (StoreFormatException damaged) {
            return readLabel(table, location, new Key(high, low, shard), into);
        }
    }

    private boolean readLabel(SlotTable table, long location, Key wanted, ItemBuffer into) throws IOException {
        Label label = log.label(location);
        if (label != null && ItemRecord.isLabel(label.start())) {
            ByteBuffer start = label.start();
            into.holdLost(
                    ItemRecord.key(start), ItemRecord.kind(start), ItemRecord.timestamp(start), label.payloadBytes());
        } else {
            // Only the table's 56 bits of hash say whose record it is, and they are almost never wrong.
            into.holdLost(wanted, ItemRecord.INLINE, ItemRecord.UNKNOWN_TIMESTAMP, 0);
        }
        Key key = ItemRecord.key(into.fields());
        damage.noteIfCurrent(key, Place.RECORD, () -> table.contains(hash(key), location));
        return Frame.segmentOf(location) >= log.firstSegment();
    }

    /** Reads every slot with the hash. With {@code anyShard} the newest shard wins, and on a tie the lowest. */
    boolean locateAmong(SlotTable table, long high, long low, int shard, boolean anyShard, ItemBuffer into)
            throws IOException {
        while (true) {
            long best = ItemBuffer.NOWHERE;
            long bestTimestamp = 0;
            int bestShard = 0;
            boolean moved = false;
            for (long location : table.all(hash(high, low, shard), anyShard)) {
                into.setLocation(location);
                moved |= !read(table, location, high, low, shard, into);
                if (!moved && into.hasHash(high, low)) {
                    // An item whose timestamp is unknown may be the newest.
                    long timestamp = into.hasLostLabel() ? Long.MAX_VALUE : into.timestamp();
                    if (timestamp > bestTimestamp || (timestamp == bestTimestamp && into.shard() < bestShard)) {
                        best = location;
                        bestTimestamp = timestamp;
                        bestShard = into.shard();
                    }
                }
            }
            if (!moved
                    && (best == ItemBuffer.NOWHERE
                            || best == into.location()
                            || read(table, best, high, low, shard, into))) {
                into.setLocation(best);
                return !into.isEmpty();
            }
        }
    }
}
