package dev.cairn.index.internal.log;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** Records to append one after another. They are framed and checksummed here, outside the log's lock. */
public final class RecordBatch {
    private final CRC32C crc = new CRC32C();
    private ByteBuffer frames = ByteBuffer.allocate(0);

    /**
     * Adds a record.
     *
     * @return what to add to the batch's location to get the record's
     */
    public int add(byte[] payload, int length) {
        return add(payload, 0, length);
    }

    /**
     * Adds a record from part of an array.
     *
     * @return what to add to the batch's location to get the record's
     */
    public int add(byte[] bytes, int offset, int length) {
        if (length > Frame.MAX_PAYLOAD_BYTES) {
            throw new IllegalArgumentException("a record may have 6 MiB, not " + length + " bytes");
        }
        int start = frames.position();
        if (frames.remaining() < Frame.BYTES + length) {
            frames = ByteBuffer.allocate(2 * start + Frame.BYTES + length)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(frames.flip());
        }
        crc.reset();
        crc.update(bytes, offset, length);
        frames.putInt(length).putInt((int) crc.getValue()).putInt(0).put(bytes, offset, length);
        return start;
    }

    public void clear() {
        frames.clear();
    }

    public int sizeBytes() {
        return frames.position();
    }

    /** Gives each record's label to a writer, once the batch is at an offset of its segment. */
    void label(LabelWriter labels, long offset, boolean synced) {
        for (int at = 0; at < frames.position(); ) {
            int length = Frame.length(frames.getInt(at));
            labels.add(offset + at, length, synced, frames.array(), at + Frame.BYTES);
            at += Frame.BYTES + length;
        }
    }

    /** Completes the frames for a place in a log, and returns them. */
    ByteBuffer placeAt(long logId, long location, boolean firstFollowsSync, boolean allFollowSync) {
        for (int at = 0; at < frames.position(); ) {
            int length = Frame.length(frames.getInt(at));
            frames.putInt(at, length | (allFollowSync || (firstFollowsSync && at == 0) ? Frame.FOLLOWS_SYNC : 0));
            frames.putInt(at + Frame.CHECK, Frame.check(logId, location + at, frames.getLong(at)));
            at += Frame.BYTES + length;
        }
        return frames.slice(0, frames.position());
    }
}
