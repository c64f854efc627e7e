package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.record.ItemBuffer;

/**
 * Receives an item without allocation, once it has grown to the largest that it meets. It holds a copy, so no change to
 * the store affects it. For one thread; reading it before a lookup or after a miss throws
 * {@link IllegalStateException}.
 */
public final class ItemHolder {
    final ItemBuffer buffer = new ItemBuffer();

    /** An empty holder. */
    public ItemHolder() {}

    /** The shard of the item's key. */
    public int shard() {
        return buffer.shard();
    }

    /** The timestamp of the content or of the deletion. */
    public long timestamp() {
        return buffer.timestamp();
    }

    /** Whether it is a tombstone. */
    public boolean deleted() {
        return buffer.deleted();
    }

    /** The {@linkplain Metadata#hash hash} of the item's metadata. */
    public long metahash() {
        return buffer.metahash();
    }

    /** The size of the content. */
    public long sizeBytes() {
        return buffer.sizeBytes();
    }

    /** The CRC-32C of the content. */
    public int checksum() {
        return buffer.checksum();
    }

    /** The length of the metadata in its {@linkplain Metadata stored form}. */
    public int metadataLength() {
        return buffer.metadataLength();
    }

    /**
     * Copies the metadata in its {@linkplain Metadata stored form}.
     *
     * @param into an array with room for {@link #metadataLength} bytes from {@code offset}
     * @return the number of bytes copied
     * @throws IndexOutOfBoundsException if they do not fit
     */
    public int copyMetadata(byte[] into, int offset) {
        return buffer.copyMetadata(into, offset);
    }

    /** A copy of the metadata. This alone allocates. */
    public Metadata metadata() {
        return new Metadata(buffer.metadata());
    }
}
