package dev.cairn.index.internal.log;

import dev.cairn.core.internal.bytes.Hashing;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * A second copy of the start of a record, which is where the record has its key. Labels are in a file apart from their
 * segment. So if a record is destroyed, its label still says whose it was, and where the next record begins. After a
 * header, that file has an entry for each record:
 *
 * <pre>
 * 0        4                            8
 * +--------+----------------------------+----------------------+-------+
 * | offset | payload length, and SYNCED | start of the payload | check |
 * +--------+----------------------------+----------------------+-------+
 * </pre>
 *
 * @param synced whether the record was durable before its label was written
 * @param start the first bytes of the payload, little-endian
 */
public record Label(int offset, int payloadBytes, boolean synced, ByteBuffer start) {
    /** The log's ID, the segment's number, up to which offset every record has a label, and the number of those. */
    static final FileHeader HEADER = new FileHeader("CKEY", 4);

    static final int LENGTH = 4;
    static final int START = 8;
    static final int SYNCED = 1 << 31;

    static int entryBytes(LogFiles files) {
        return START + files.labelBytes() + Integer.BYTES;
    }

    static long positionOf(LogFiles files, long index) {
        return HEADER.sizeBytes() + index * entryBytes(files);
    }

    /** What an entry's check is mixed with, which ties it to its log and its segment. */
    static int salt(long logId, long number) {
        return (int) Hashing.mix(logId, number);
    }

    static int check(CRC32C crc, int salt, byte[] entries, int at, int entryBytes) {
        crc.reset();
        crc.update(entries, at, entryBytes - Integer.BYTES);
        return (int) crc.getValue() ^ salt;
    }

    long end() {
        return (long) offset + Frame.BYTES + payloadBytes;
    }
}
