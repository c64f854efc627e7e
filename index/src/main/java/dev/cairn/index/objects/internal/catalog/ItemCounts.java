package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.objects.internal.record.ItemRecord;
import java.nio.ByteBuffer;

/** How many items of each kind a part of a store has, and how much of the log they take. For one thread. */
public final class ItemCounts {
    private long objects;
    private long tombstones;
    private long files;
    private long liveBytes;

    /** Reads the four counts as a checkpoint has them. */
    public static ItemCounts get(ByteBuffer in) {
        ItemCounts counts = new ItemCounts();
        counts.objects = in.getLong();
        counts.tombstones = in.getLong();
        counts.files = in.getLong();
        counts.liveBytes = in.getLong();
        return counts;
    }

    public void put(ByteBuffer out) {
        out.putLong(objects).putLong(tombstones).putLong(files).putLong(liveBytes);
    }

    public long objects() {
        return objects;
    }

    public long tombstones() {
        return tombstones;
    }

    /** The objects whose content is in a file. */
    public long files() {
        return files;
    }

    public long liveBytes() {
        return liveBytes;
    }

    /** What a record takes of the log for as long as it is current. */
    static long bytesInLog(RecordFacts record) {
        return record.isItem() ? Frame.BYTES + record.payloadBytes : 0;
    }

    /** Adds a record to the counts if the sign is 1, and subtracts it if the sign is -1. */
    void count(RecordFacts record, int sign) {
        if (record.kind() == ItemRecord.TOMBSTONE) {
            tombstones += sign;
        } else if (record.isItem()) {
            objects += sign;
            files += ItemRecord.isInFile(record.kind()) ? sign : 0;
        }
        liveBytes += sign * bytesInLog(record);
    }

    ItemCounts add(ItemCounts other) {
        objects += other.objects;
        tombstones += other.tombstones;
        files += other.files;
        liveBytes += other.liveBytes;
        return this;
    }

    public ItemCounts copy() {
        return new ItemCounts().add(this);
    }
}
