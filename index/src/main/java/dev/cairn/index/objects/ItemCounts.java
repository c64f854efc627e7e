package dev.cairn.index.objects;

import dev.cairn.index.internal.log.Frame;

/** How many items of each kind there are in some part of a store, and how much of the log they take. Its owner locks it. */
final class ItemCounts {
    long objects;
    long tombstones;

    /** The objects whose content is in a file. */
    long files;

    long liveBytes;

    /** What a record takes of the log for as long as it is current. */
    static long bytesInLog(RecordFacts record) {
        return record.isItem() ? Frame.BYTES + record.payloadBytes : 0;
    }

    /** Counts a record in with a sign of 1, or out with -1. */
    void count(RecordFacts record, int sign) {
        if (record.kind() == ItemRecord.TOMBSTONE) {
            tombstones += sign;
        } else if (record.isItem()) {
            objects += sign;
            files += ItemRecord.isInFile(record.kind()) ? sign : 0;
        }
        liveBytes += sign * bytesInLog(record);
    }

    ItemCounts plus(ItemCounts other) {
        ItemCounts sum = new ItemCounts();
        sum.objects = objects + other.objects;
        sum.tombstones = tombstones + other.tombstones;
        sum.files = files + other.files;
        sum.liveBytes = liveBytes + other.liveBytes;
        return sum;
    }

    ItemCounts copy() {
        return plus(new ItemCounts());
    }
}
