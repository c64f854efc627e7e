package dev.cairn.index.objects.internal.checkpoint;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.objects.internal.catalog.FrozenPart;
import dev.cairn.index.objects.internal.catalog.ItemCounts;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * What the writer and the reader of a checkpoint share. After its {@link Header}, the file is a series of blocks: those
 * of each part, and last one with a {@link PartSummary} for each.
 *
 * <pre>
 * 0        4
 * +--------+---------+-------+
 * | length | payload | check |
 * +--------+---------+-------+
 * </pre>
 *
 * A part's blocks are the shapes of its pages of slots, those pages, its leaves of keys, its pages of sums, and its
 * lost keys.
 */
public final class CheckpointFormat {
    static final FileHeader HEADER = new FileHeader("CCKP", 7);

    static final int FRAMING_BYTES = 2 * Integer.BYTES;

    static final int MAX_PAYLOAD_BYTES = 16 << 20;
    static final int SHAPE_BYTES = 2 * Character.BYTES;
    static final int KEY_BYTES = 2 * Long.BYTES + 1;
    static final int LOST_KEYS_PER_BLOCK = 1024;

    private CheckpointFormat() {}

    /**
     * What ties a checkpoint to its log.
     *
     * @param id random, so that no block of another checkpoint passes for one of this
     * @param oldestSegment no slot points into an earlier one
     * @param markEnd the position after a record with a random key, which the checkpoint appended to the log
     * @param fingerprint of the log before that position, and before the position of the last part
     */
    record Header(
            long id, long logId, long seed, long oldestSegment, long markEnd, long fingerprint, long summariesOffset) {
        static Header of(long[] fields) {
            return new Header(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6]);
        }

        ByteBuffer encode() {
            return HEADER.encode(id, logId, seed, oldestSegment, markEnd, fingerprint, summariesOffset);
        }
    }

    /** Ties a checkpoint to one copy of the log, by the bytes before two positions. Negative if the log is shorter. */
    static long fingerprint(MappedLog log, long markEnd, long lastPosition) throws IOException {
        long ofMark = log.fingerprintBefore(markEnd);
        long ofEnd = log.fingerprintBefore(lastPosition);
        return ofMark < 0 || ofEnd < 0 ? -1 : ofMark << (Integer.SIZE - 1) ^ ofEnd;
    }

    /**
     * What is known of a part without loading it. It shows exactly the records before the location {@code position},
     * and its first block is at {@code offset}.
     */
    record PartSummary(
            long position,
            long offset,
            long leafCount,
            long sumPageCount,
            long lostKeyCount,
            boolean miscounted,
            ItemCounts counts) {
        static final int BYTES = 10 * Long.BYTES;

        static PartSummary of(FrozenPart part, long offset) {
            return new PartSummary(
                    part.position(),
                    offset,
                    part.leaves().size(),
                    part.sums().size(),
                    part.lostKeys().size(),
                    part.miscounted(),
                    part.counts());
        }

        static PartSummary get(ByteBuffer in) {
            ItemCounts counts = ItemCounts.get(in);
            return new PartSummary(
                    in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong() != 0, counts);
        }

        void put(ByteBuffer out) {
            counts.put(out);
            out.putLong(position).putLong(offset);
            out.putLong(leafCount).putLong(sumPageCount).putLong(lostKeyCount);
            out.putLong(miscounted ? 1 : 0);
        }
    }

    /** The checkpoint is in the log's directory, so that moving or restoring the log takes it along. */
    public static Path file(LogFiles log) {
        return log.directory().resolve("checkpoint");
    }

    /** The check of a block at an offset of the file. It consumes the payload. */
    static int check(long id, long offset, ByteBuffer payload) {
        CRC32C crc = new CRC32C();
        crc.update(payload);
        return (int) crc.getValue() ^ (int) Hashing.mix(id, offset);
    }

    static void putKey(ByteBuffer out, Key key) {
        out.putLong(key.high()).putLong(key.low()).put((byte) key.shard());
    }

    static Key getKey(ByteBuffer in) {
        return new Key(in.getLong(), in.getLong(), in.get() & 0xFF);
    }
}
