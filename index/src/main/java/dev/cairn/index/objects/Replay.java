package dev.cairn.index.objects;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordVisitor;
import dev.cairn.index.internal.table.PagePool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Builds parts of the catalog from the log. Applying records as they come would walk the page tables twice for each. So
 * this thread gathers them by their part, and others apply many to one part at a time.
 */
final class Replay extends ItemVisitor {
    /** 12 MiB, and at most as much again on the way to the other threads. */
    private static final int MAX_GATHERED = 256 * 1024;

    private static final int MAX_BATCH = 16 * 1024;
    private static final int MAX_THREADS = 4;

    private final StoreLayout layout;
    private final PagePool pool;
    private final List<Target> targets;
    private final ExecutorService threads;
    private final PendingChanges[] gathered;
    private final RecordFacts facts = new RecordFacts();
    private final int batchSize;

    /** By part, its last batch. Waiting for that before the next keeps them in order, and bounds the memory. */
    private final List<CompletableFuture<?>> underWay;

    /** A part, which is to get the records before a location. */
    record Target(CatalogPart part, long end) {}

    /** A way to have a log visited. */
    interface Source {
        void replay(RecordVisitor visitor) throws IOException;
    }

    private Replay(MappedLog log, StoreLayout layout, PagePool pool, List<Target> targets, ExecutorService threads) {
        super(log);
        this.layout = layout;
        this.pool = pool;
        this.targets = targets;
        this.threads = threads;
        this.gathered = new PendingChanges[targets.size()];
        this.batchSize = Math.min(MAX_BATCH, MAX_GATHERED / gathered.length);
        this.underWay = new ArrayList<>(Collections.nCopies(gathered.length, CompletableFuture.completedFuture(true)));
        Arrays.setAll(gathered, _ -> new PendingChanges(pool));
    }

    /** Takes a target for every part, in order. */
    static void run(MappedLog log, StoreLayout layout, PagePool pool, List<Target> targets, Source source)
            throws IOException {
        int threadCount = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
        // Closing waits for the threads, which must be done before the tables can be freed.
        try (ExecutorService threads = Executors.newFixedThreadPool(threadCount)) {
            source.replay(new Replay(log, layout, pool, targets, threads));
        }
    }

    @Override
    void visitItem(long location, ByteBuffer start, byte kind, int payloadBytes) throws IOException {
        int part = layout.partOf(ItemRecord.high(start));
        if (location < targets.get(part).end) {
            facts.describe(location, start, kind, payloadBytes);
            gathered[part].add(facts);
            if (gathered[part].size() == batchSize) {
                handOver(part);
                gathered[part] = new PendingChanges(pool);
            }
        }
    }

    @Override
    public void finish() throws IOException {
        for (int part = 0; part < gathered.length; part++) {
            handOver(part);
        }
        for (CompletableFuture<?> batch : underWay) {
            Outcomes.await(batch);
        }
    }

    private void handOver(int part) throws IOException {
        PendingChanges changes = gathered[part];
        if (changes.size() > 0) {
            Outcomes.await(underWay.get(part));
            underWay.set(part, Outcomes.start(threads, () -> apply(changes, targets.get(part).part)));
        }
    }

    private static boolean apply(PendingChanges changes, CatalogPart part) throws IOException {
        part.apply(changes);
        changes.clear();
        return true;
    }
}
