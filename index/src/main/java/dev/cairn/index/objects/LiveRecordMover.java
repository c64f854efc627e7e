package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.log.RecordLog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Appends the current records of a segment to the log again, in batches. It reuses its buffers, because garbage from here
 * would reach lookups as pauses.
 */
final class LiveRecordMover {
    private static final int BATCH_RECORDS = 256;
    private static final int BATCH_BYTES = 1 << 20;
    private static final int SUPERSEDED = -1;

    private final Catalog catalog;
    private final RecordLog log;
    private final KeyLocks locks;

    private final RecordSummaries records = new RecordSummaries(BATCH_RECORDS);
    private final List<ObjectKey> keys = new ArrayList<>();
    private final RecordBatch batch = new RecordBatch();
    private final int[] offsets = new int[BATCH_RECORDS];
    private byte[] payloads = {};
    private int payloadBytes;

    LiveRecordMover(Catalog catalog, RecordLog log, KeyLocks locks) {
        this.catalog = catalog;
        this.log = log;
        this.locks = locks;
    }

    void consider(long location, RecordBuffer record) throws IOException {
        ObjectKey key = ItemRecord.key(record.fields());
        // A commit that has appended and not yet published holds its key, so under the lock the answer is final.
        if (catalog.isCurrent(key, location) || locks.holding(key, () -> catalog.isCurrent(key, location))) {
            keys.add(key);
            records.add(location, record.fields(), record.length());
            if (payloads.length - payloadBytes < record.length()) {
                payloads = Arrays.copyOf(payloads, 2 * payloadBytes + record.length());
            }
            System.arraycopy(record.array(), 0, payloads, payloadBytes, record.length());
            payloadBytes += record.length();
            if (keys.size() == BATCH_RECORDS || payloadBytes >= BATCH_BYTES) {
                move();
            }
        }
    }

    /** With the keys locked no newer record can reach the log first, where a replay would let the copy undo it. */
    void move() throws IOException {
        locks.holdingAll(keys, this::appendAndPublish);
        keys.clear();
        records.clear();
        batch.clear();
        payloadBytes = 0;
    }

    private boolean appendAndPublish() throws IOException {
        for (int i = 0, at = 0; i < keys.size(); at += records.payloadBytes(i++)) {
            boolean current = catalog.isCurrent(keys.get(i), records.location(i));
            offsets[i] = current ? batch.add(payloads, at, records.payloadBytes(i)) : SUPERSEDED;
        }
        if (batch.sizeBytes() == 0) {
            return false;
        }
        long location = log.append(batch);
        log.load(location, batch);
        for (int i = 0; i < keys.size(); i++) {
            if (offsets[i] != SUPERSEDED) {
                catalog.move(keys.get(i), records.location(i), location + offsets[i]);
            }
        }
        return true;
    }
}
