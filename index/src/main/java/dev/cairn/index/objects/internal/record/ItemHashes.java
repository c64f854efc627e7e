package dev.cairn.index.objects.internal.record;

import static dev.cairn.core.internal.bytes.Hashing.mix;

import java.nio.ByteBuffer;

/** What one record adds to each of its partition's digests. Replicas of any release must agree on these. */
public final class ItemHashes {
    private ItemHashes() {}

    /** The hash of what a listing shows of an item. */
    public static long listed(ByteBuffer record) {
        long hash = mix(mix(1, ItemRecord.high(record)), ItemRecord.low(record));
        hash = mix(mix(hash, ItemRecord.shard(record)), ItemRecord.timestamp(record));
        boolean deleted = ItemRecord.storedKind(record) == ItemRecord.TOMBSTONE;
        return mix(mix(hash, deleted ? 1 : 0), record.getLong(ItemRecord.METAHASH));
    }

    /** The hash of an item's whole state, which goes on from the result of {@link #listed}. */
    public static long state(long listed, ByteBuffer record, int payloadBytes) {
        long hash = mix(listed, record.getLong(ItemRecord.SIZE));
        hash = mix(hash, Integer.toUnsignedLong(record.getInt(ItemRecord.CHECKSUM)));
        for (int at = ItemRecord.historyOffset(record); at < payloadBytes; at++) {
            hash = mix(hash, record.get(at) & 0xFF);
        }
        return hash;
    }
}
