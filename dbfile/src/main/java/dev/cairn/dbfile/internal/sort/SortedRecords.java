package dev.cairn.dbfile.internal.sort;

import java.util.Arrays;

/**
 * Reads records in the order of a sorted list, whose values are where the records begin. For one thread.
 *
 * <p>Neighbours in that order lie far apart in memory, so each record costs a cache miss. A reader that moves forward
 * gets a batch of records copied to the heap at once, which lets their misses overlap. Any other order of reading
 * copies one at a time.
 */
public final class SortedRecords {
    private static final int BATCH_RECORDS = 128;
    private static final int KEPT_RECORDS = 2 * BATCH_RECORDS;
    private static final int CACHE_LINE_WORDS = 8;

    private final PairList order;
    private final LongList records;
    private final int headWords;

    /** The first words of the records that were read last. A record's place here is its position, wrapped around. */
    private final long[] heads;

    private final long[] positions = new long[KEPT_RECORDS];
    private final long[] starts = new long[KEPT_RECORDS];

    /** Batches only move forward, so together they copy each record at most once. */
    private long batchEnd;

    /** Copies {@code headWords} of each record, even of a shorter one. Neither list may change afterwards. */
    public SortedRecords(PairList order, LongList records, int headWords) {
        this.order = order;
        this.records = records;
        this.headWords = headWords;
        this.heads = new long[KEPT_RECORDS * headWords];
        Arrays.fill(positions, -1);
    }

    /** One of the first {@code headWords} words of the record at a position of the order. */
    public long word(long at, int word) {
        return heads[fetch(at) * headWords + word];
    }

    /** The bytes of a record from one of its words on, which may reach past its head. */
    public byte[] bytes(long at, int firstWord, int length) {
        return records.littleEndianBytes(starts[fetch(at)] + firstWord, length);
    }

    private int fetch(long at) {
        if (positions[placeOf(at)] != at) {
            copyFrom(at);
        }
        return placeOf(at);
    }

    private void copyFrom(long first) {
        long end = first < batchEnd ? first + 1 : Math.min(first + BATCH_RECORDS, order.size());
        batchEnd = Math.max(batchEnd, end);
        for (long at = first; at < end; at++) {
            positions[placeOf(at)] = at;
            starts[placeOf(at)] = order.value(at);
        }
        for (int word = 0; word < headWords; word += CACHE_LINE_WORDS) {
            readAhead(first, (int) (end - first), word);
        }
        for (long at = first; at < end; at++) {
            long start = starts[placeOf(at)];
            records.copyTo(start, heads, placeOf(at) * headWords, (int) Math.min(headWords, records.size() - start));
        }
    }

    /** Reads a word of each record, since the processor overlaps the cache misses of reads but not of copies. */
    private void readAhead(long first, int count, int word) {
        long last = records.size() - 1;
        for (int i = 0; i < count; i++) {
            int place = placeOf(first + i);
            heads[place * headWords + word] = records.get(Math.min(starts[place] + word, last));
        }
    }

    private static int placeOf(long at) {
        return (int) at & (KEPT_RECORDS - 1);
    }
}
