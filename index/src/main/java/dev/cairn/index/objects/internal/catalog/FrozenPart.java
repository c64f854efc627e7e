package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.table.FrozenPage;
import dev.cairn.index.internal.table.SlotTable.FrozenSlots;
import dev.cairn.index.objects.internal.catalog.KeyOrder.FrozenLeaf;
import dev.cairn.index.objects.internal.record.Key;
import java.util.List;

/**
 * A {@link CatalogPart} as it was at one moment, on its way into a checkpoint.
 *
 * @param position the part shows exactly the records before this location
 * @param lostKeys those whose records were known to be damaged
 */
public record FrozenPart(
        long position,
        List<FrozenSlots> slots,
        List<FrozenLeaf> leaves,
        List<FrozenPage> sums,
        List<Key> lostKeys,
        ItemCounts counts,
        boolean miscounted)
        implements AutoCloseable {

    /** Lets the tables change without copying the pages that have not been read. */
    @Override
    public void close() {
        slots.forEach(page -> page.slots().release());
        leaves.forEach(leaf -> leaf.keys().release());
        sums.forEach(FrozenPage::release);
    }
}
