package dev.cairn.index.objects.internal.record;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;

/**
 * Holds a copy of one item's record and its location in the log, or nothing. It is filled again and again, so that a
 * lookup allocates nothing. For one thread. Reading an empty buffer throws {@link IllegalStateException}.
 *
 * <p>It extends {@link RecordBuffer} instead of containing one, which spares a lookup a step through memory.
 */
public final class ItemBuffer extends RecordBuffer {
    public static final long NOWHERE = 0;

    /** The location of a record that the log does not have. */
    public static final long NOT_IN_LOG = -1;

    private long location = NOWHERE;

    /** The length that the record has in the log, if this holds a stand-in for one that cannot be read. */
    private int lostPayloadBytes;

    public long location() {
        return location;
    }

    /** Says where the record that has just been {@linkplain #read read} is, and so makes it the buffer's item. */
    public void setLocation(long newLocation) {
        location = newLocation;
    }

    public void clear() {
        location = NOWHERE;
    }

    public int shard() {
        return ItemRecord.shard(held());
    }

    public long timestamp() {
        return ItemRecord.timestamp(held());
    }

    public boolean deleted() {
        return kind() == ItemRecord.TOMBSTONE;
    }

    public long metahash() {
        return held().getLong(ItemRecord.METAHASH);
    }

    public long sizeBytes() {
        return held().getLong(ItemRecord.SIZE);
    }

    public int checksum() {
        return held().getInt(ItemRecord.CHECKSUM);
    }

    public int metadataLength() {
        return held().getInt(ItemRecord.METADATA_LENGTH);
    }

    public int copyMetadata(byte[] into, int offset) {
        System.arraycopy(array(), ItemRecord.METADATA, into, offset, metadataLength());
        return metadataLength();
    }

    public Headers metadata() {
        return new Headers(Arrays.copyOfRange(array(), ItemRecord.METADATA, ItemRecord.METADATA + metadataLength()));
    }

    public boolean isEmpty() {
        return location == NOWHERE;
    }

    /** What the item is, or was before it was lost. */
    public byte kind() {
        return ItemRecord.kind(held());
    }

    /** Whether the item's record is damaged, so that only its key, kind and timestamp are known. */
    public boolean isLost() {
        return ItemRecord.isLost(ItemRecord.storedKind(held()));
    }

    /** Whether the item's label is damaged too, so that its kind and its timestamp are only placeholders. */
    public boolean hasLostLabel() {
        return isLost() && timestamp() == ItemRecord.UNKNOWN_TIMESTAMP;
    }

    /** Holds a stand-in for a record that cannot be read. */
    public void holdLost(Key key, byte kind, long timestamp, int payloadBytes) {
        ItemRecord.encodeLabel(key, ItemRecord.lost(kind), timestamp, this);
        lostPayloadBytes = payloadBytes;
    }

    /** Copies and verifies a record. Returns false if its segment has been dropped. */
    public boolean read(MappedLog log, long from) throws StoreFormatException {
        lostPayloadBytes = 0;
        return log.read(from, this);
    }

    /** Holds a record if it is intact, has the given hash, and is no stand-in. Otherwise the buffer is empty. */
    public boolean readIfSound(MappedLog log, long from, long high, long low) {
        clear();
        try {
            if (read(log, from) && hasHash(high, low) && !ItemRecord.isLost(ItemRecord.storedKind(fields()))) {
                location = from;
            }
        } catch (StoreFormatException damaged) {
            // The caller falls back on a full lookup, which meets the damage again and notes it.
        }
        return !isEmpty();
    }

    /** Holds a record of a batch that is not in the log yet. */
    public void holdPlanned(RecordBatch batch, int offset) {
        lostPayloadBytes = 0;
        batch.copyRecord(offset, this);
        location = NOT_IN_LOG;
    }

    /** Holds a record from outside the store. If it is malformed, this returns false and the buffer is empty. */
    public boolean holdIfWellFormed(byte[] record) {
        lostPayloadBytes = 0;
        set(record);
        location = ItemRecord.isWellFormed(this) ? NOT_IN_LOG : NOWHERE;
        return !isEmpty();
    }

    public boolean hasMetadata(Headers metadata) {
        int end = ItemRecord.METADATA + metadataLength();
        return Arrays.equals(array(), ItemRecord.METADATA, end, metadata.bytes(), 0, metadata.bytes().length);
    }

    public int payloadBytes() {
        return lostPayloadBytes > 0 ? lostPayloadBytes : length();
    }

    public Key key() {
        return ItemRecord.key(held());
    }

    public boolean hasHash(long high, long low) {
        return ItemRecord.high(fields()) == high && ItemRecord.low(fields()) == low;
    }

    public Version version() {
        return ItemRecord.version(this);
    }

    public ItemHistory history() {
        return Objects.requireNonNull(ItemRecord.history(this), "a record that was well formed");
    }

    /** Whether the item is exactly what its one commit made it, and inherits nothing. */
    public boolean isPlain() {
        return ItemRecord.historyOffset(fields()) == length();
    }

    private ByteBuffer held() {
        if (isEmpty()) {
            throw new IllegalStateException("the holder has no item");
        }
        return fields();
    }
}
