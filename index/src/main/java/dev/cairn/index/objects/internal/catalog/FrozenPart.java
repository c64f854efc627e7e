package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.table.FrozenPage;
import dev.cairn.index.internal.table.SlotTable.FrozenSlots;
import dev.cairn.index.objects.internal.catalog.KeyOrder.FrozenLeaf;
import dev.cairn.index.objects.internal.record.Key;
import java.util.List;

/** A {@link CatalogPart} on its way into a checkpoint. It shows exactly the records before {@code position}. */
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
