package dev.cairn.dbfile.internal.search;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;

/** The search part is one stream in pages that each end in a checksum, so a search verifies only what it reads. */
public final class Pages {
    public static final int BYTES = 4096;

    static final int CONTENT_BYTES = BYTES - Integer.BYTES;

    private Pages() {}

    /** The room that a stream takes in the file. */
    public static long storedBytes(long streamBytes) {
        return Math.ceilDiv(streamBytes, CONTENT_BYTES) * BYTES;
    }

    /** The checksum includes the index and the page's number, so that a sound page from elsewhere fails. */
    static int checksum(long seed, long number, byte[] pages, int offset) {
        CRC32 crc = new CRC32();
        crc.update(littleEndian(new byte[2 * Long.BYTES])
                .putLong(seed)
                .putLong(number)
                .array());
        crc.update(pages, offset, CONTENT_BYTES);
        return (int) crc.getValue();
    }

    static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
