package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.io.Leb128;

/** Writes blobs: an unsigned LEB128 length, then that many bytes. */
final class Blobs {
    /** The longest blob that we read or write. It keeps a damaged length from sizing an allocation. */
    static final int MAX_BYTES = 1 << 20;

    /** The longest length field, which is that of {@link #MAX_BYTES}. */
    static final int MAX_LENGTH_BYTES = Leb128.MAX_BYTES;

    private Blobs() {}

    /** Returns where the blob ends. */
    static int put(byte[] out, int at, byte[] bytes) {
        int start = Leb128.put(out, at, bytes.length);
        System.arraycopy(bytes, 0, out, start, bytes.length);
        return start + bytes.length;
    }
}
