package dev.cairn.index.objects.internal.checkpoint;

import dev.cairn.core.internal.function.BackgroundWork;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.ReplayStart;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.PendingChanges;
import dev.cairn.index.objects.internal.catalog.RecordFacts;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.ItemVisitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the records that came after a checkpoint, and keeps them by part. A long tail is read on two threads. */
final class TailReader extends ItemVisitor {
    private final Catalog catalog;
    private final Checkpoint checkpoint;
    private final PendingChanges[] tails;
    private final RecordFacts facts = new RecordFacts();
    private @Nullable BackgroundWork<Boolean> olderHalf;

    private TailReader(Catalog catalog, Checkpoint checkpoint) {
        super(catalog.log);
        this.catalog = catalog;
        this.checkpoint = checkpoint;
        this.tails = new PendingChanges[catalog.partCount()];
        Arrays.setAll(tails, _ -> new PendingChanges(catalog.pool));
    }

    static PendingChanges[] read(Catalog catalog, Checkpoint checkpoint) throws IOException {
        ReplayStart start = checkpoint.start();
        long segmentCount = catalog.log.lastSegment() - Frame.segmentOf(start.from()) + 1;
        TailReader older = new TailReader(catalog, checkpoint);
        if (segmentCount == 1) {
            catalog.log.recover(start, older);
            return older.tails;
        }
        long middle = Frame.segmentOf(start.from()) + segmentCount / 2;
        TailReader newer = new TailReader(catalog, checkpoint);
        try (BackgroundWork<Boolean> olderHalf = new BackgroundWork<>("cairn-replay", () -> {
            catalog.log.visitSegments(start, middle, older);
            return true;
        })) {
            newer.olderHalf = olderHalf;
            catalog.log.recover(start.fromSegment(middle), newer);
        }
        for (int part = 0; part < older.tails.length; part++) {
            older.tails[part].takeAll(newer.tails[part]);
        }
        return older.tails;
    }

    @Override
    protected void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) {
        int part = catalog.layout.partOf(ItemRecord.high(start));
        if (location >= checkpoint.summary(part).position()) {
            facts.describe(location, start, storedKind, payloadBytes);
            tails[part].add(facts);
        }
    }

    /** A writer must not begin to repair its log before it knows that all of it can be replayed. */
    @Override
    public void finish() throws IOException {
        if (olderHalf != null) {
            olderHalf.result();
        }
    }
}
