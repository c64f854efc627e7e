package dev.cairn.index.objects.internal.catalog;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.index.internal.log.RecordVisitor;
import dev.cairn.index.internal.log.ReplayStart;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.ItemVisitor;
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
 * Builds parts of the catalog from the log. Applying each record as it comes would jump between all the tables, and
 * miss the processor's caches of addresses. So the reading thread gathers the records by part, and other threads apply
 * many at a time to one part.
 */
public final class Replay extends ItemVisitor {
    /** Bounds the gathered records to 12 MiB. The other threads hold at most as much again. */
    private static final int MAX_GATHERED = 256 * 1024;

    private static final int MAX_BATCH = 16 * 1024;
    private static final int MAX_THREADS = 4;

    private final Catalog catalog;
    private final long[] ends;
    private final CatalogPart[] parts;
    private final ExecutorService threads;
    private final PendingChanges[] gathered;
    private final RecordFacts facts = new RecordFacts();
    private final int batchSize;

    /** The last batch of each part. The next waits for it, which keeps the order and bounds the memory. */
    private final List<CompletableFuture<?>> underWay;

    public interface Source {
        void replay(RecordVisitor visitor) throws IOException;
    }

    private Replay(Catalog catalog, long[] ends, ExecutorService threads) {
        super(catalog.log);
        this.catalog = catalog;
        this.ends = ends;
        this.threads = threads;
        this.parts = new CatalogPart[ends.length];
        this.gathered = new PendingChanges[ends.length];
        this.batchSize = Math.min(MAX_BATCH, MAX_GATHERED / gathered.length);
        this.underWay = new ArrayList<>(Collections.nCopies(gathered.length, CompletableFuture.completedFuture(true)));
        Arrays.setAll(parts, _ -> catalog.newPart(CatalogPart.Tables.empty(catalog.pool)));
        Arrays.setAll(gathered, _ -> new PendingChanges(catalog.pool));
    }

    /** Fills an empty catalog from the whole log. */
    public static void intoAll(Catalog catalog) throws IOException {
        long[] ends = new long[catalog.partCount()];
        Arrays.fill(ends, Long.MAX_VALUE);
        List<CatalogPart> parts = run(catalog, ends, visitor -> catalog.log.recover(ReplayStart.WHOLE_LOG, visitor));
        for (int number = 0; number < ends.length; number++) {
            catalog.install(number, parts.get(number), 0);
        }
    }

    /** Returns a new part for each number, with the records that come before the location {@code ends[number]}. */
    public static List<CatalogPart> run(Catalog catalog, long[] ends, Source source) throws IOException {
        int threadCount = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
        // Closing waits for the threads, which must be done before the tables can be freed.
        try (ExecutorService threads = Executors.newFixedThreadPool(threadCount)) {
            Replay replay = new Replay(catalog, ends, threads);
            source.replay(replay);
            return List.of(replay.parts);
        }
    }

    @Override
    protected void visitItem(long location, ByteBuffer start, byte kind, int payloadBytes) throws IOException {
        int part = catalog.layout.partOf(ItemRecord.high(start));
        if (location < ends[part]) {
            facts.describe(location, start, kind, payloadBytes);
            gathered[part].add(facts);
            if (gathered[part].size() == batchSize) {
                handOver(part);
                gathered[part] = new PendingChanges(catalog.pool);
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
            underWay.set(part, Outcomes.start(threads, () -> {
                parts[part].apply(changes);
                changes.clear();
                return true;
            }));
        }
    }
}
