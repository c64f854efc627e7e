package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.io.Leb128;
import java.nio.ByteBuffer;

/** Writes blobs: an unsigned LEB128 length, then that many bytes. */
final class Blobs {
    /** The longest blob that we read or write. It keeps a damaged length from sizing an allocation. */
    static final int MAX_BYTES = 1 << 20;

    /** The longest length field, which is that of {@link #MAX_BYTES}. */
    static final int MAX_LENGTH_BYTES = Leb128.MAX_BYTES;

    private Blobs() {}

    static void put(ByteBuffer out, byte[] bytes) {
        Leb128.put(out, bytes.length);
        out.put(bytes);
    }
}
