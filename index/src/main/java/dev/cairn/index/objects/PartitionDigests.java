package dev.cairn.index.objects;

import dev.cairn.index.objects.PartitionSums.Sums;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The two digests by which replicas compare a partition. Each is a sum over its items, which the catalog keeps up to
 * date. Only damage makes it necessary to read them.
 */
record PartitionDigests(OpenStore store, long partition, KeyRange keys) {
    /** Throws {@link IllegalArgumentException} if the store's ring has no such partition. */
    static PartitionDigests of(OpenStore store, long partition) {
        return new PartitionDigests(store, partition, KeyRange.ofPartition(partition, store.layout.ringPartPower()));
    }

    /** What {@link #ofStates} would be in a ring of some size, which is slow unless that is the store's own. */
    static long ofStatesInRing(OpenStore store, long partition, int partPower) throws IOException {
        PartitionDigests digests = new PartitionDigests(store, partition, KeyRange.ofPartition(partition, partPower));
        return partPower == store.layout.ringPartPower()
                ? digests.ofStates()
                : digests.unlessDamaged(digests.addUp(0).sums.state());
    }

    /** Covers what a listing shows. */
    long ofListing() throws IOException {
        Sums kept = kept();
        return kept.areSure() && !hasKnownDamage()
                ? kept.listed()
                : recount(kept).listed();
    }

    /** Covers whole states. With known damage it is random, so that not even equal damage reads as agreement. */
    long ofStates() throws IOException {
        Sums kept = kept();
        return unlessDamaged(
                kept.areSure() || hasKnownDamage()
                        ? kept.state()
                        : recount(kept).state());
    }

    private long unlessDamaged(long digest) {
        return hasKnownDamage() ? ThreadLocalRandom.current().nextLong() : digest;
    }

    private boolean hasKnownDamage() {
        return store.catalog.damage.hasKeyIn(keys);
    }

    private Sums kept() throws IOException {
        return store.inside(() -> part().sumsOf(partition));
    }

    private CatalogPart part() throws IOException {
        return store.catalog.partOf(keys.first());
    }

    /** Unless an item is lost, the catalog can go on from the result. */
    private Sums recount(Sums kept) throws IOException {
        Counted counted = addUp(kept.revision());
        if (!counted.anyLost) {
            store.gate.run(() -> part().correctSums(partition, counted.sums));
        }
        return counted.sums;
    }

    private record Counted(Sums sums, boolean anyLost) {}

    private Counted addUp(long revision) throws IOException {
        long listed = 0;
        long state = 0;
        boolean anyLost = false;
        RecordFacts item = new RecordFacts();
        for (ItemCursor items = new ItemCursor(store, keys); items.advance(); ) {
            item.describe(items.item());
            listed += item.listedHash;
            state += item.stateHash;
            anyLost |= item.isLostItem();
        }
        return new Counted(new Sums(listed, state, revision), anyLost);
    }
}
