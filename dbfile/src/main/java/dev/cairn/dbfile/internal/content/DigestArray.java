package dev.cairn.dbfile.internal.content;

import dev.cairn.dbfile.internal.format.HashTable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A few numbered digests on the heap. One copy costs less than reading words from the mapping, and less JIT time. */
final class DigestArray {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final HashTable table;
    private final int digestBytes;
    private final byte[] bytes;

    DigestArray(HashTable table, int capacity) {
        this.table = table;
        this.digestBytes = table.digestBytes();
        this.bytes = new byte[capacity * digestBytes];
    }

    void load(int place, long row) {
        table.copyDigest(row, bytes, place * digestBytes);
    }

    /** Loads each place from the row that is listed for it, unless that is negative. The rows may lie far apart. */
    void loadAll(long[] rows) {
        // The processor overlaps the cache misses of reads but not of copies, so both ends are read first.
        int lastDepth = table.wordCount() - 1;
        for (int place = 0; place < rows.length; place++) {
            if (rows[place] >= 0) {
                WORDS.set(bytes, place * digestBytes, table.word(rows[place], 0) ^ table.word(rows[place], lastDepth));
            }
        }
        for (int place = 0; place < rows.length; place++) {
            if (rows[place] >= 0) {
                load(place, rows[place]);
            }
        }
    }

    /** The same as {@link HashTable#word}. */
    long word(int place, int depth) {
        return (long) WORDS.get(bytes, place * digestBytes + Math.min(depth * Long.BYTES, digestBytes - Long.BYTES));
    }

    /** Compares with the digest at the same place of an array that has the same algorithm. */
    boolean matches(int place, DigestArray other) {
        int from = place * digestBytes;
        return Arrays.equals(bytes, from, from + digestBytes, other.bytes, from, from + digestBytes);
    }
}
