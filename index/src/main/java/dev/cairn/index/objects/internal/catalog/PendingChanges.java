package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import dev.cairn.index.objects.internal.record.Key;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The keys and {@linkplain RecordFacts facts} of records that have been read from the log and are yet to be applied, in
 * order. They are off the heap, in pages that the tables can use afterwards. For one thread at a time.
 */
public final class PendingChanges {
    private static final int HIGH = 0;
    private static final int LOW = 8;
    private static final int LOCATION = 16;
    private static final int LISTED_HASH = 24;
    private static final int STATE_HASH = 32;
    private static final int PAYLOAD_BYTES = 40;
    private static final int KIND = 44;
    private static final int SHARD = 45;
    private static final int ENTRY_BYTES = 48;
    private static final int PAGE_ENTRIES = SlotTable.PAGE_BYTES / ENTRY_BYTES;

    private final PagePool pool;
    private final List<UnsafeBuffer> pages = new ArrayList<>();
    private int size;
    private long recordBytes;
    private boolean anyLost;

    public PendingChanges(PagePool pool) {
        this.pool = pool;
    }

    public void add(RecordFacts facts) {
        UnsafeBuffer page = pageForNext();
        int at = offsetOf(size++);
        page.putLong(at + HIGH, facts.high);
        page.putLong(at + LOW, facts.low);
        page.putLong(at + LOCATION, facts.location);
        page.putLong(at + LISTED_HASH, facts.listedHash);
        page.putLong(at + STATE_HASH, facts.stateHash);
        page.putInt(at + PAYLOAD_BYTES, facts.payloadBytes);
        page.putByte(at + KIND, facts.storedKind);
        page.putByte(at + SHARD, (byte) facts.shard);
        recordBytes += ItemCounts.bytesInLog(facts);
        anyLost |= facts.isLostItem();
    }

    /** Moves the changes of another to the end of these. */
    public void takeAll(PendingChanges later) {
        for (int taken = 0; taken < later.size; ) {
            int count =
                    Math.min(PAGE_ENTRIES - Math.max(size % PAGE_ENTRIES, taken % PAGE_ENTRIES), later.size - taken);
            pageForNext().putBytes(offsetOf(size), later.pageOf(taken), offsetOf(taken), count * ENTRY_BYTES);
            size += count;
            taken += count;
        }
        recordBytes += later.recordBytes;
        anyLost |= later.anyLost;
        later.clear();
    }

    private UnsafeBuffer pageForNext() {
        if (size % PAGE_ENTRIES == 0) {
            pages.add(pool.allocateUncleared(SlotTable.PAGE_BYTES));
        }
        return pages.getLast();
    }

    public int size() {
        return size;
    }

    public long recordBytes() {
        return recordBytes;
    }

    public boolean hasLostItem() {
        return anyLost;
    }

    Key key(int index) {
        UnsafeBuffer page = pageOf(index);
        int at = offsetOf(index);
        return new Key(page.getLong(at + HIGH), page.getLong(at + LOW), page.getByte(at + SHARD) & 0xFF);
    }

    public void get(int index, RecordFacts into) {
        UnsafeBuffer page = pageOf(index);
        int at = offsetOf(index);
        into.high = page.getLong(at + HIGH);
        into.low = page.getLong(at + LOW);
        into.location = page.getLong(at + LOCATION);
        into.listedHash = page.getLong(at + LISTED_HASH);
        into.stateHash = page.getLong(at + STATE_HASH);
        into.payloadBytes = page.getInt(at + PAYLOAD_BYTES);
        into.storedKind = page.getByte(at + KIND);
        into.shard = page.getByte(at + SHARD) & 0xFF;
        into.guessed = false;
    }

    /** The index of a key's last change, or -1. It looks at them all. */
    public int lastIndexOf(Key key) {
        for (int index = size - 1; index >= 0; index--) {
            if (pageOf(index).getLong(offsetOf(index) + LOW) == key.low()
                    && key(index).equals(key)) {
                return index;
            }
        }
        return -1;
    }

    public void clear() {
        pages.forEach(pool::recycle);
        pages.clear();
        size = 0;
        recordBytes = 0;
        anyLost = false;
    }

    private UnsafeBuffer pageOf(int index) {
        return pages.get(index / PAGE_ENTRIES);
    }

    private static int offsetOf(int index) {
        return index % PAGE_ENTRIES * ENTRY_BYTES;
    }
}
