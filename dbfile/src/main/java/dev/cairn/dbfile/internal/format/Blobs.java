package dev.cairn.dbfile.internal.format;

import java.nio.ByteBuffer;

/** Writes blobs: an unsigned LEB128 length, then that many bytes. */
final class Blobs {
    /** The longest blob that we read or write. It keeps a damaged length from sizing an allocation. */
    static final int MAX_BYTES = 1 << 20;

    /** The longest length field, which is that of {@link #MAX_BYTES}. */
    static final int MAX_LENGTH_BYTES = 3;

    private Blobs() {}

    static void put(ByteBuffer out, byte[] bytes) {
        int rest = bytes.length;
        for (; rest >= 0x80; rest >>>= 7) {
            out.put((byte) (rest | 0x80));
        }
        out.put((byte) rest).put(bytes);
    }
}
