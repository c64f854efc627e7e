package dev.cairn.index.objects;

import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordVisitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Rebuilds the catalog from the log. Applying records as they come would walk the page tables twice for each. So this
 * thread gathers them by the part of the catalog that they belong to, and others apply many to one part at a time.
 */
final class Replay extends ItemVisitor {
    /** About 8 MiB of heap, and at most as much again on the way to the other threads. */
    private static final int MAX_GATHERED = 256 * 1024;

    private static final int MAX_BATCH = 16 * 1024;
    private static final int FIRST_BATCH = 16;
    private static final int MAX_THREADS = 4;

    /** This many slots are touched before any is used, so that the misses in the cache overlap. */
    private static final int GROUP = 64;

    private final Catalog catalog;
    private final ExecutorService threads;
    private final RecordSummaries[] gathered;
    private final int batchSize;

    /** By part, its last batch. Waiting for that before the next keeps them in order, and bounds the heap. */
    private final List<CompletableFuture<?>> underWay;

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that stand in for a prefetch.
    private long touched;

    private Replay(Catalog catalog, MappedLog log, ExecutorService threads) {
        super(log);
        this.catalog = catalog;
        this.threads = threads;
        this.gathered = new RecordSummaries[catalog.partCount()];
        this.batchSize = Math.min(MAX_BATCH, MAX_GATHERED / gathered.length);
        this.underWay = new ArrayList<>(Collections.nCopies(gathered.length, CompletableFuture.completedFuture(true)));
        Arrays.setAll(gathered, _ -> new RecordSummaries(FIRST_BATCH));
    }

    /** A way to have a whole log visited. */
    interface Source {
        void replay(RecordVisitor visitor) throws IOException;
    }

    static void run(Catalog catalog, MappedLog log, Source source) throws IOException {
        int threadCount = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
        // Closing waits for the threads, which must be done before the tables can be freed.
        try (ExecutorService threads = Executors.newFixedThreadPool(threadCount)) {
            source.replay(new Replay(catalog, log, threads));
        }
    }

    @Override
    void visitItem(long location, ByteBuffer start, byte kind, int payloadBytes) throws IOException {
        int part = catalog.part(start.getLong(ItemRecord.HIGH));
        gathered[part].add(location, start, kind, payloadBytes);
        if (gathered[part].size() == batchSize) {
            handOver(part);
            gathered[part] = new RecordSummaries(batchSize);
        }
    }

    @Override
    public void finish() throws IOException {
        for (int part = 0; part < gathered.length; part++) {
            handOver(part);
        }
        for (CompletableFuture<?> batch : underWay) {
            await(batch);
        }
    }

    private void handOver(int part) throws IOException {
        RecordSummaries changes = gathered[part];
        if (changes.size() > 0) {
            await(underWay.get(part));
            underWay.set(part, CompletableFuture.runAsync(() -> apply(changes), threads));
        }
    }

    private static void await(CompletableFuture<?> batch) throws IOException {
        try {
            batch.join();
        } catch (CompletionException failure) {
            switch (failure.getCause()) {
                case IOException damage -> throw damage;
                case Error error -> throw error;
                case null, default -> throw failure;
            }
        }
    }

    private void apply(RecordSummaries changes) {
        ItemHolder previous = new ItemHolder();
        try {
            for (int from = 0; from < changes.size(); from += GROUP) {
                applyGroup(changes, from, Math.min(from + GROUP, changes.size()), previous);
            }
        } catch (IOException damage) {
            throw new CompletionException(damage);
        }
    }

    private void applyGroup(RecordSummaries changes, int from, int to, ItemHolder previous) throws IOException {
        long seen = 0;
        for (int i = from; i < to; i++) {
            seen ^= catalog.touch(changes.key(i));
        }
        touched = seen;
        for (int i = from; i < to; i++) {
            ObjectKey key = changes.key(i);
            catalog.locate(key, previous);
            catalog.publish(key, previous, changes.kind(i), changes.location(i), changes.payloadBytes(i));
        }
    }
}
