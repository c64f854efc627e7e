package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.io.Leb128;

/**
 * A blob is an unsigned LEB128 length, then that many bytes. Its <i>span</i> is their offset and length, packed into a
 * {@code long} so that finding them allocates nothing.
 */
public final class BlobSpan {
    /** The longest blob that we read or write. It keeps a damaged length from sizing an allocation. */
    static final int MAX_BYTES = 1 << 20;

    private static final int LENGTH_BITS = 21;

    /** The limit of the offsets that fit beside a length: 8 TiB. */
    static final long MAX_FILE_BYTES = 1L << (64 - LENGTH_BITS);

    private BlobSpan() {}

    /** Writes a blob, and returns where it ends. */
    static int put(byte[] out, int at, byte[] bytes) {
        int start = Leb128.put(out, at, bytes.length);
        System.arraycopy(bytes, 0, out, start, bytes.length);
        return start + bytes.length;
    }

    static long of(long start, int length) {
        return start << LENGTH_BITS | length;
    }

    public static long start(long span) {
        return span >>> LENGTH_BITS;
    }

    public static int length(long span) {
        return (int) span & ((1 << LENGTH_BITS) - 1);
    }

    public static long end(long span) {
        return start(span) + length(span);
    }
}
