package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.search.Pages;
import dev.cairn.dbfile.internal.search.SearchStamp;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The start of an {@link IdIndexFile}. In version 1, the bytes from 24 to 60 are zeros.
 *
 * <pre>
 * 0      4         6            8              12        16                24      40             48      60    64
 * +------+---------+------------+--------------+---------+-----------------+-------+--------------+-------+-----+
 * | CIDX | version | walk order | snapshot CRC | entries | snapshot length | stamp | search bytes | zeros | CRC |
 * +------+---------+------------+--------------+---------+-----------------+-------+--------------+-------+-----+
 * </pre>
 *
 * @param stamp null without a search part
 */
record IndexHeader(boolean inWalkOrder, @Nullable SearchStamp stamp, long searchBytes) {
    static final int BYTES = 64;
    static final int MAGIC = 0x5844_4943;
    static final int VERSION = 4;
    static final int SEARCH_VERSION = 2;

    private static final int IDS_VERSION = 1;
    private static final int WALK_ORDER = 6;
    private static final int STAMP = 24;
    private static final int CHECKSUM = 60;

    /** Returns null unless the file is an index of this very snapshot, with a sound header and the right length. */
    static @Nullable IndexHeader read(MappedFile file, SnapshotLayout layout) {
        if (file.length() < BYTES) {
            return null;
        }
        ByteBuffer in = ByteBuffer.wrap(file.copyOf(0, BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        boolean inWalkOrder = in.getChar(WALK_ORDER) == 1;
        IndexHeader header = in.getChar(VERSION) == SEARCH_VERSION
                ? new IndexHeader(inWalkOrder, SearchStamp.read(in.position(STAMP)), in.getLong())
                : new IndexHeader(inWalkOrder, null, 0);
        boolean fits = header.searchBytes >= 0
                && header.searchBytes <= file.length()
                && file.length() == header.fileBytes(layout);
        return fits && Arrays.equals(header.toBytes(layout), in.array()) ? header : null;
    }

    static long searchOffset(SnapshotLayout layout) {
        return Math.ceilDiv(tableEnd(layout), Pages.BYTES) * Pages.BYTES;
    }

    static long tableEnd(SnapshotLayout layout) {
        return BYTES + IdTable.sizeBytes(layout.entryCount());
    }

    private long fileBytes(SnapshotLayout layout) {
        return stamp == null ? tableEnd(layout) : searchOffset(layout) + Pages.storedBytes(searchBytes);
    }

    byte[] toBytes(SnapshotLayout layout) {
        ByteBuffer out = ByteBuffer.allocate(BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .putShort((short) (stamp == null ? IDS_VERSION : SEARCH_VERSION))
                .putShort((short) (inWalkOrder ? 1 : 0))
                .putInt(layout.header().checksum())
                .putInt((int) layout.entryCount())
                .putLong(layout.file().length());
        if (stamp != null) {
            stamp.write(out);
            out.putLong(searchBytes);
        }
        CRC32 crc = new CRC32();
        crc.update(out.array(), 0, CHECKSUM);
        return out.putInt(CHECKSUM, (int) crc.getValue()).array();
    }
}
