package dev.cairn.index.objects.internal.upkeep;

import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.Label;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.log.RecordVisitor;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.RecordFacts;
import dev.cairn.index.objects.internal.commit.Committer;
import dev.cairn.index.objects.internal.commit.KeyLocks;
import dev.cairn.index.objects.internal.commit.LogSpace;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Appends the current records of a segment to the log again, with stand-ins for those that are damaged. It reuses its
 * buffers, because its garbage would cause collections that pause lookups.
 */
final class LiveRecordMover implements RecordVisitor {
    private static final int BATCH_RECORDS = 256;
    private static final int BATCH_BYTES = 1 << 20;
    private static final int SUPERSEDED = -1;

    private final Catalog catalog;
    private final RecordLog log;
    private final LogSpace space;
    private final KeyLocks locks;
    private final Gate gate;
    private final List<Key> keys = new ArrayList<>();
    private final RecordBatch batch = new RecordBatch();
    private final long[] locations = new long[BATCH_RECORDS];
    private final int[] lengths = new int[BATCH_RECORDS];
    private final byte[] kinds = new byte[BATCH_RECORDS];
    private final int[] offsets = new int[BATCH_RECORDS];
    private byte[] payloads = {};
    private int payloadBytes;
    private long copiedBytes;
    private boolean metUnlabelledDamage;

    LiveRecordMover(Committer committer, Gate gate) {
        this.catalog = committer.catalog();
        this.log = committer.log();
        this.space = committer.space();
        this.locks = committer.locks();
        this.gate = gate;
    }

    /** Leaves a segment with no current record, and returns how many bytes that copied. */
    long empty(long segment) throws IOException {
        log.visitSegment(segment, this);
        moveBatch();
        if (metUnlabelledDamage) {
            catalog.forEachKeyIn(segment, gate, key -> rescue(key, segment));
        }
        return copiedBytes;
    }

    @Override
    public void visit(long location, RecordBuffer record) throws IOException {
        gate.requireOpen();
        Key key = ItemRecord.key(record.fields());
        // A record may seem dead only because its commit has not reached the table yet. That commit holds the key's
        // lock, so the second answer is final.
        if (catalog.isCurrent(key, location) || locks.holding(key, () -> catalog.isCurrent(key, location))) {
            locations[keys.size()] = location;
            lengths[keys.size()] = record.length();
            kinds[keys.size()] = ItemRecord.storedKind(record.fields());
            keys.add(key);
            if (payloads.length - payloadBytes < record.length()) {
                payloads = Arrays.copyOf(payloads, 2 * payloadBytes + record.length());
            }
            System.arraycopy(record.array(), 0, payloads, payloadBytes, record.length());
            payloadBytes += record.length();
            if (keys.size() == BATCH_RECORDS || payloadBytes >= BATCH_BYTES) {
                moveBatch();
            }
        }
    }

    @Override
    public boolean visitDamage(long location, @Nullable Label label) throws IOException {
        gate.requireOpen();
        if (label == null) {
            metUnlabelledDamage = true;
        } else {
            rescue(ItemRecord.key(label.start()), Frame.segmentOf(location));
        }
        return true;
    }

    /** Locks the keys, or a newer record could reach the log before the copy, which would undo it in a replay. */
    private void moveBatch() throws IOException {
        locks.holdingAll(keys, this::appendAndPublish);
        keys.clear();
        batch.clear();
        payloadBytes = 0;
    }

    private boolean appendAndPublish() throws IOException {
        for (int i = 0, at = 0; i < keys.size(); at += lengths[i++]) {
            boolean current = catalog.isCurrent(keys.get(i), locations[i]);
            offsets[i] = current ? batch.add(payloads, at, lengths[i]) : SUPERSEDED;
        }
        if (batch.sizeBytes() == 0) {
            return false;
        }
        long location = append(batch);
        log.load(location, batch);
        for (int i = 0; i < keys.size(); i++) {
            if (offsets[i] != SUPERSEDED) {
                catalog.move(keys.get(i), kinds[i], locations[i], location + offsets[i]);
            }
        }
        log.noteApplied(batch);
        return true;
    }

    private long append(RecordBatch full) throws IOException {
        long location = space.forCompaction(() -> log.append(full));
        copiedBytes += full.sizeBytes();
        return location;
    }

    /** Moves a damaged record's key out of a segment, with a stand-in, or the record if it can be read after all. */
    private void rescue(Key key, long segment) throws IOException {
        locks.holding(key, () -> {
            ItemBuffer stored = new ItemBuffer();
            boolean inSegment = catalog.locate(key, stored) && Frame.segmentOf(stored.location()) == segment;
            if (inSegment) {
                RecordBatch single = new RecordBatch();
                single.add(stored.array(), stored.length());
                RecordFacts before = new RecordFacts();
                RecordFacts after = new RecordFacts();
                before.describe(stored);
                after.describe(append(single), stored);
                catalog.publish(before, after);
                log.noteApplied(single);
            }
            return inSegment;
        });
    }
}
