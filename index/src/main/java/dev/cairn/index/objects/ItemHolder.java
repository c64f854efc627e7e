package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;

/**
 * Receives an item without allocation, once it has grown to the largest that it meets. It holds a copy, so no change to
 * the store affects it. For one thread; reading it before a lookup or after a miss throws {@link IllegalStateException}.
 */
public final class ItemHolder {
    static final long NOWHERE = 0;

    final RecordBuffer record = new RecordBuffer();
    long location = NOWHERE;

    /** The length that the record has in the log, if this holds a stand-in for one that cannot be read. */
    private int lostPayloadBytes;

    /** An empty holder. */
    public ItemHolder() {}

    /** The shard of the item's key. */
    public int shard() {
        return fields().get(ItemRecord.SHARD) & 0xFF;
    }

    /** The timestamp of the content or of the deletion. */
    public long timestamp() {
        return fields().getLong(ItemRecord.TIMESTAMP);
    }

    /** Whether it is a tombstone. */
    public boolean deleted() {
        return kind() == ItemRecord.TOMBSTONE;
    }

    /** The {@linkplain Metadata#hash hash} of the item's metadata. */
    public long metahash() {
        return fields().getLong(ItemRecord.METAHASH);
    }

    /** The size of the content. */
    public long sizeBytes() {
        return fields().getLong(ItemRecord.SIZE);
    }

    /** The CRC-32C of the content. */
    public int checksum() {
        return fields().getInt(ItemRecord.CHECKSUM);
    }

    /** The length of the metadata in its {@linkplain Metadata stored form}. */
    public int metadataLength() {
        return fields().getInt(ItemRecord.METADATA_LENGTH);
    }

    /**
     * Copies the metadata in its {@linkplain Metadata stored form}.
     *
     * @param into an array with room for {@link #metadataLength} bytes from {@code offset}
     * @return the number of bytes copied
     * @throws IndexOutOfBoundsException if they do not fit
     */
    public int copyMetadata(byte[] into, int offset) {
        System.arraycopy(record.array(), ItemRecord.METADATA, into, offset, metadataLength());
        return metadataLength();
    }

    /** A copy of the metadata. This alone allocates. */
    public Metadata metadata() {
        return new Metadata(
                Arrays.copyOfRange(record.array(), ItemRecord.METADATA, ItemRecord.METADATA + metadataLength()));
    }

    boolean isEmpty() {
        return location == NOWHERE;
    }

    /** What the item is, or was before it was lost. */
    byte kind() {
        return ItemRecord.kindOf(fields().get(ItemRecord.KIND));
    }

    /** Whether the item's record is damaged, so that only its key, kind and timestamp are known. */
    boolean isLost() {
        return ItemRecord.isLost(fields().get(ItemRecord.KIND));
    }

    /** Holds a stand-in for a record that cannot be read. */
    void holdLost(ObjectKey key, byte kind, long timestamp, int payloadBytes) {
        ItemRecord.encodeLost(key, kind, timestamp, record);
        lostPayloadBytes = payloadBytes;
    }

    /** Copies and verifies a record. Returns false if its segment has been dropped. */
    boolean read(MappedLog log, long from) throws StoreFormatException {
        lostPayloadBytes = 0;
        return log.read(from, record);
    }

    /** Holds a record if it is intact, is of a hash, and stands in for no other. Otherwise the holder is empty. */
    boolean readIfSound(MappedLog log, long from, long high, long low) {
        location = NOWHERE;
        try {
            if (read(log, from)
                    && hasHash(high, low)
                    && !ItemRecord.isLost(record.fields().get(ItemRecord.KIND))) {
                location = from;
            }
        } catch (StoreFormatException damaged) {
            // A lookup of this key alone meets it again, and notes it.
        }
        return !isEmpty();
    }

    /** Holds a record of a batch that is not in the log yet. */
    void holdPlanned(RecordBatch batch, int offset, long placeholder) {
        lostPayloadBytes = 0;
        batch.copyRecord(offset, record);
        location = placeholder;
    }

    boolean hasMetadata(Metadata metadata) {
        int end = ItemRecord.METADATA + metadataLength();
        return Arrays.equals(record.array(), ItemRecord.METADATA, end, metadata.bytes(), 0, metadata.bytes().length);
    }

    /** The length of the item's record in the log. */
    int payloadBytes() {
        return lostPayloadBytes > 0 ? lostPayloadBytes : record.length();
    }

    ObjectKey key() {
        return ItemRecord.key(fields());
    }

    boolean hasHash(long high, long low) {
        return record.fields().getLong(ItemRecord.HIGH) == high
                && record.fields().getLong(ItemRecord.LOW) == low;
    }

    Version version() {
        return ItemRecord.version(record);
    }

    ItemHistory history() {
        return Objects.requireNonNull(ItemRecord.history(record), "a record that was well formed");
    }

    /** Whether the item is exactly what its one commit made it, and inherits nothing. */
    boolean isPlain() {
        return ItemRecord.historyOffset(record.fields()) == record.length();
    }

    private ByteBuffer fields() {
        if (isEmpty()) {
            throw new IllegalStateException("the holder has no item");
        }
        return record.fields();
    }
}
