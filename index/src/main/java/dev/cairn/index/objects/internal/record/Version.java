package dev.cairn.index.objects.internal.record;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** An item's content or deletion: all that it has but its key and metadata. {@link ItemRecord} has the kinds. */
@SuppressWarnings("ArrayRecordComponent") // Versions are never compared whole.
public record Version(byte kind, long timestamp, long sizeBytes, int checksum, byte[] inlineContent) {
    public static final byte[] NO_BYTES = {};

    public static Version withoutContent(byte kind, long timestamp) {
        return new Version(kind, timestamp, 0, 0, NO_BYTES);
    }

    /** Takes all that remains in a buffer. */
    public static Version inline(long timestamp, ByteBuffer content) {
        byte[] bytes = content.hasRemaining() ? new byte[content.remaining()] : NO_BYTES;
        content.get(bytes);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, 0, bytes.length);
        return new Version(ItemRecord.INLINE, timestamp, bytes.length, (int) checksum.getValue(), bytes);
    }

    public static void checkTimestamp(long timestamp) {
        if (timestamp <= 0) {
            throw new IllegalArgumentException("a timestamp must be positive, not " + timestamp);
        }
    }

    public boolean deleted() {
        return kind == ItemRecord.TOMBSTONE;
    }

    /** Whether two versions are the same but for where each is kept. */
    public boolean isSameAs(Version other) {
        return timestamp == other.timestamp
                && deleted() == other.deleted()
                && sizeBytes == other.sizeBytes
                && checksum == other.checksum;
    }

    /** This version with another kind, which must be one without inline content. */
    public Version as(byte otherKind) {
        return new Version(otherKind, timestamp, sizeBytes, checksum, NO_BYTES);
    }
}
