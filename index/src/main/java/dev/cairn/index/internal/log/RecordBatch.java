package dev.cairn.index.internal.log;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.CRC32C;

/** Records to append one after another. They are framed and checksummed here, outside the log's lock. */
public final class RecordBatch {
    /** A group of just this batch, made once so that an append need not allocate one. */
    final List<RecordBatch> alone = List.of(this);

    private final CRC32C crc = new CRC32C();
    private ByteBuffer frames = ByteBuffer.allocate(0);

    /** Adds a record, and returns its offset from the batch's location. */
    public int add(byte[] payload, int length) {
        return add(payload, 0, length);
    }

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

    /** Copies the record for which {@link #add} returned an offset. */
    public void copyRecord(int offset, RecordBuffer into) {
        int length = Frame.length(frames.getInt(offset));
        frames.get(offset + Frame.BYTES, into.prepare(length), 0, length);
    }

    /** Takes back the record for which {@link #add} returned an offset, and all after it. */
    public void dropFrom(int offset) {
        frames.position(offset);
    }

    public void clear() {
        frames.clear();
    }

    /** How much heap the batch keeps, even when it is clear. */
    public int capacityBytes() {
        return frames.capacity();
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

    /** Completes the frames for a place in a log, and returns an array that begins with them. */
    byte[] placeAt(long logId, long location, boolean firstFollowsSync, boolean allFollowSync) {
        for (int at = 0; at < frames.position(); ) {
            int length = Frame.length(frames.getInt(at));
            frames.putInt(at, length | (allFollowSync || (firstFollowsSync && at == 0) ? Frame.FOLLOWS_SYNC : 0));
            frames.putInt(at + Frame.CHECK, Frame.check(logId, location + at, frames.getLong(at)));
            at += Frame.BYTES + length;
        }
        return frames.array();
    }
}
