package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.log.RecordLog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Rebuilds the catalog from the log. Each record costs a cache miss in the table and another in the order of keys, so
 * records go in groups whose misses overlap, and the order is built on a second thread.
 */
final class Replay implements RecordLog.Visitor {
    private static final int GROUP = 64;
    private static final int HANDOVER = 8192;

    private final Catalog catalog;
    private final RecordLog log;
    private final ExecutorService second;
    private final ItemHolder previous = new ItemHolder();
    private final List<Change> group = new ArrayList<>(GROUP);
    private List<Change> reorderings = new ArrayList<>();
    private CompletableFuture<?> reordering = CompletableFuture.completedFuture(true);

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that stand in for a prefetch.
    private long touched;

    private record Change(ObjectKey key, byte kind, long location, int payloadBytes) {}

    private Replay(Catalog catalog, RecordLog log, ExecutorService second) {
        this.catalog = catalog;
        this.log = log;
        this.second = second;
    }

    static void run(Catalog catalog, RecordLog log) throws IOException {
        // Closing waits for the thread, which must be done before the tables can be freed.
        try (ExecutorService second = Executors.newSingleThreadExecutor()) {
            Replay replay = new Replay(catalog, log, second);
            log.recover(replay);
            replay.applyGroup();
            replay.handOver();
            replay.reordering.join();
        }
    }

    @Override
    public void visit(long location, RecordBuffer record) throws StoreFormatException {
        if (!ItemRecord.isWellFormed(record.fields(), record.length())) {
            throw log.damaged(location, "expected the record of an item");
        }
        group.add(new Change(
                ItemRecord.key(record.fields()), record.fields().get(ItemRecord.KIND), location, record.length()));
        if (group.size() == GROUP) {
            applyGroup();
        }
    }

    private void applyGroup() throws StoreFormatException {
        for (Change change : group) {
            touched ^= catalog.touch(change.key);
        }
        for (Change change : group) {
            catalog.find(change.key, previous);
            if (catalog.publishUnordered(change.key, previous, change.kind, change.location, change.payloadBytes)) {
                reorderings.add(change);
            }
        }
        group.clear();
        if (reorderings.size() >= HANDOVER) {
            handOver();
        }
    }

    private void handOver() {
        List<Change> changes = reorderings;
        reorderings = new ArrayList<>(HANDOVER + GROUP);
        reordering.join();
        reordering = CompletableFuture.runAsync(() -> changes.forEach(this::reorder), second);
    }

    private void reorder(Change change) {
        KeyOrder order = catalog.orderOf(change.key);
        if (change.kind == ItemRecord.REMOVAL) {
            order.remove(change.key);
        } else {
            order.addAlone(change.key);
        }
    }
}
