package dev.cairn.index.objects;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The key, kind, location and length of each of some records, packed so that many fit in little heap. */
final class RecordSummaries {
    private static final int HIGH = 0;
    private static final int LOW = 1;
    private static final int LOCATION = 2;
    private static final int LENGTH_KIND_AND_SHARD = 3;
    private static final int WORDS = 4;

    private long[] words;
    private int size;

    RecordSummaries(int expectedSize) {
        words = new long[expectedSize * WORDS];
    }

    void add(long location, ByteBuffer record, int payloadBytes) {
        add(location, record, record.get(ItemRecord.KIND), payloadBytes);
    }

    /** Takes only the key from the record, which may be no more than its label. */
    void add(long location, ByteBuffer record, byte kind, int payloadBytes) {
        int at = size++ * WORDS;
        if (at == words.length) {
            words = Arrays.copyOf(words, 2 * at);
        }
        words[at + HIGH] = record.getLong(ItemRecord.HIGH);
        words[at + LOW] = record.getLong(ItemRecord.LOW);
        words[at + LOCATION] = location;
        words[at + LENGTH_KIND_AND_SHARD] =
                (long) payloadBytes << 16 | kind << 8 | (record.get(ItemRecord.SHARD) & 0xFF);
    }

    void clear() {
        size = 0;
    }

    int size() {
        return size;
    }

    ObjectKey key(int index) {
        return new ObjectKey(word(index, HIGH), word(index, LOW), (int) word(index, LENGTH_KIND_AND_SHARD) & 0xFF);
    }

    byte kind(int index) {
        return (byte) (word(index, LENGTH_KIND_AND_SHARD) >>> 8);
    }

    long location(int index) {
        return word(index, LOCATION);
    }

    int payloadBytes(int index) {
        return (int) (word(index, LENGTH_KIND_AND_SHARD) >>> 16);
    }

    private long word(int index, int field) {
        return words[index * WORDS + field];
    }
}
