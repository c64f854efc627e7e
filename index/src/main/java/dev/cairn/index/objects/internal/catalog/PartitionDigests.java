package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.PartitionSums.Sums;
import dev.cairn.index.objects.internal.record.KeyRange;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The two digests by which replicas compare a partition. Each is a sum over its items, which the catalog keeps up to
 * date. The items are read only after damage, or for a ring of another size than the store's own.
 */
public final class PartitionDigests {
    private final Catalog catalog;
    private final Gate gate;
    private final long partition;
    private final KeyRange keys;
    private final boolean isOfOwnRing;

    /** Throws {@link IllegalArgumentException} if a ring with so many bits has no such partition. */
    public PartitionDigests(Catalog catalog, Gate gate, long partition, int ringPartPower) {
        this.catalog = catalog;
        this.gate = gate;
        this.partition = partition;
        this.keys = KeyRange.ofPartition(partition, ringPartPower);
        this.isOfOwnRing = ringPartPower == catalog.layout.ringPartPower();
    }

    /** Covers what a listing shows. The ring must be the store's own. */
    public long ofListing() throws IOException {
        Sums kept = kept();
        return (kept.areSure() && !hasKnownDamage() ? kept : recount(kept.revision())).listed();
    }

    /** Covers whole states. With known damage it is random, so that replicas never agree while one needs repair. */
    public long ofStates() throws IOException {
        Sums sums = isOfOwnRing ? kept() : recount(0);
        if (!sums.areSure() && !hasKnownDamage()) {
            sums = recount(sums.revision());
        }
        return hasKnownDamage() ? ThreadLocalRandom.current().nextLong() : sums.state();
    }

    private boolean hasKnownDamage() {
        return catalog.damage.hasKeyIn(keys);
    }

    private Sums kept() throws IOException {
        return gate.inside(() -> catalog.partOf(keys.first()).sumsOf(partition));
    }

    /** Reads the items for their sums, and corrects the catalog's unless one of them is lost. */
    private Sums recount(long revision) throws IOException {
        long listed = 0;
        long state = 0;
        boolean anyLost = false;
        RecordFacts item = new RecordFacts();
        for (ItemCursor items = new ItemCursor(catalog, gate, keys, () -> {}); items.advance(); ) {
            item.describe(items.item());
            listed += item.listedHash;
            state += item.stateHash;
            anyLost |= item.isLostItem();
        }
        Sums counted = new Sums(listed, state, revision);
        if (isOfOwnRing && !anyLost) {
            gate.run(() -> catalog.partOf(keys.first()).correctSums(partition, counted));
        }
        return counted;
    }
}
