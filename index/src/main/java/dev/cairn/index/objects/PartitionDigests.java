package dev.cairn.index.objects;

import static dev.cairn.index.internal.table.Hashing.mix;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;

/** The two digests by which replicas compare a partition. Each is a sum, so the order of the items does not matter. */
final class PartitionDigests {
    private PartitionDigests() {}

    /** Covers what a listing shows. */
    static long ofListing(Listing items) throws IOException {
        long digest = 0;
        while (items.advanceToSound()) {
            digest += listed(items.holder());
        }
        return digest;
    }

    /** Covers whole states. Known damage adds a random number, so that not even equal damage reads as agreement. */
    static long ofStates(Listing items, KnownDamage damage) throws IOException {
        long digest = 0;
        while (items.advance()) {
            ItemHolder item = items.holder();
            boolean damaged = item.isLost() || damage.contains(item.key());
            digest += damaged ? ThreadLocalRandom.current().nextLong() : whole(item);
        }
        return digest;
    }

    private static long listed(ItemHolder item) {
        ObjectKey key = item.key();
        long hash = mix(mix(mix(1, key.high()), key.low()), key.shard());
        return mix(mix(mix(hash, item.timestamp()), item.deleted() ? 1 : 0), item.metahash());
    }

    private static long whole(ItemHolder item) {
        long hash = mix(mix(listed(item), item.sizeBytes()), Integer.toUnsignedLong(item.checksum()));
        ByteBuffer fields = item.record.fields();
        for (int at = ItemRecord.historyOffset(fields); at < item.record.length(); at++) {
            hash = mix(hash, fields.get(at) & 0xFF);
        }
        return hash;
    }
}
