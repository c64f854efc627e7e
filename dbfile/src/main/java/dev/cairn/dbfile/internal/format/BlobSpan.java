package dev.cairn.dbfile.internal.format;

/** The offset and length of a blob's bytes, packed into a {@code long} so that finding them allocates nothing. */
public final class BlobSpan {
    private static final int LENGTH_BITS = 21;

    /** The limit of the offsets that fit beside a length: 8 TiB. */
    static final long MAX_FILE_BYTES = 1L << (64 - LENGTH_BITS);

    private BlobSpan() {}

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
