package dev.cairn.index.objects.internal.checkpoint;

import dev.cairn.core.internal.function.BackgroundWork;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordVisitor;
import dev.cairn.index.internal.log.ReplayStart;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.PendingChanges;
import dev.cairn.index.objects.internal.catalog.RecordFacts;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.ItemVisitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads the records that came after a checkpoint, and keeps them by part. A long tail is read on two threads. */
public final class TailReader {
    private final Catalog catalog;
    private final MappedLog log;
    private final Checkpoint checkpoint;

    /** A way to have the log visited from some point to its end. */
    public interface Source {
        void replay(ReplayStart start, RecordVisitor visitor) throws IOException;
    }

    TailReader(Catalog catalog, Checkpoint checkpoint) {
        this.catalog = catalog;
        this.log = catalog.log;
        this.checkpoint = checkpoint;
    }

    PendingChanges[] read(Source source) throws IOException {
        ReplayStart start = checkpoint.start();
        long segmentCount = log.lastSegment() - Frame.segmentOf(start.from()) + 1;
        Collector older = new Collector();
        if (segmentCount == 1) {
            source.replay(start, older);
            return older.tails;
        }
        long middle = Frame.segmentOf(start.from()) + segmentCount / 2;
        try (BackgroundWork<Boolean> olderHalf = new BackgroundWork<>("cairn-replay", () -> {
            log.visitSegments(start, middle, older);
            return true;
        })) {
            Collector newer = new Collector() {
                // A writer must not begin to repair its log before it knows that all of it can be replayed.
                @Override
                public void finish() throws IOException {
                    olderHalf.result();
                }
            };
            source.replay(start.fromSegment(middle), newer);
            for (int part = 0; part < older.tails.length; part++) {
                older.tails[part].takeAll(newer.tails[part]);
            }
        }
        return older.tails;
    }

    private class Collector extends ItemVisitor {
        final PendingChanges[] tails = new PendingChanges[catalog.partCount()];
        private final RecordFacts facts = new RecordFacts();

        Collector() {
            super(log);
            Arrays.setAll(tails, _ -> new PendingChanges(catalog.pool));
        }

        @Override
        protected void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) {
            int part = catalog.layout.partOf(ItemRecord.high(start));
            if (location >= checkpoint.summary(part).position()) {
                facts.describe(location, start, storedKind, payloadBytes);
                tails[part].add(facts);
            }
        }
    }
}
