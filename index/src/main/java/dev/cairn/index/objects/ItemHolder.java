package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Receives an item without allocation, once it has grown to the largest that it meets. It holds a copy, so no change to
 * the store affects it. For one thread; reading it before a lookup or after a miss throws {@link IllegalStateException}.
 */
public final class ItemHolder {
    static final long NOWHERE = 0;

    final RecordBuffer record = new RecordBuffer();
    long location = NOWHERE;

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

    byte kind() {
        return fields().get(ItemRecord.KIND);
    }

    ObjectKey key() {
        return ItemRecord.key(fields());
    }

    boolean hasHash(long high, long low) {
        return record.fields().getLong(ItemRecord.HIGH) == high
                && record.fields().getLong(ItemRecord.LOW) == low;
    }

    ItemRecord.Version version() {
        byte[] inline = Arrays.copyOfRange(record.array(), ItemRecord.METADATA + metadataLength(), record.length());
        return new ItemRecord.Version(kind(), timestamp(), sizeBytes(), checksum(), inline);
    }

    private ByteBuffer fields() {
        if (isEmpty()) {
            throw new IllegalStateException("the holder has no item");
        }
        return record.fields();
    }
}
