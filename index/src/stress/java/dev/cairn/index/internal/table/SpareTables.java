package dev.cairn.index.internal.table;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Lends out empty tables. A race runs on millions of states, and no collector frees a table's page, so each state hands
 * its table back. The pages last as long as the forked JVM.
 */
final class SpareTables {
    private static final PagePool POOL = new PagePool();
    private static final Queue<SlotTable> SPARE = new ConcurrentLinkedQueue<>();

    private SpareTables() {}

    static SlotTable borrow() {
        SlotTable table = SPARE.poll();
        return table != null ? table : new SlotTable(POOL);
    }

    static void handBack(SlotTable emptied) {
        SPARE.add(emptied);
    }
}
