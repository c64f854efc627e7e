package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The payload of a record in the log. Each has an item's whole state, so the last one for a key is all that counts.
 *
 * <pre>
 * 0      1       2      18          26         34             42        46                50
 * +------+-------+------+-----------+----------+--------------+---------+-----------------+----------+----------------+
 * | kind | shard | hash | timestamp | metahash | content size | CRC-32C | metadata length | metadata | inline content |
 * +------+-------+------+-----------+----------+--------------+---------+-----------------+----------+----------------+
 * </pre>
 */
final class ItemRecord {
    static final byte IN_FILE = 1;
    static final byte INLINE = 2;
    static final byte TOMBSTONE = 3;

    /** The key is forgotten altogether. */
    static final byte REMOVAL = 4;

    static final int KIND = 0;
    static final int SHARD = 1;
    static final int HIGH = 2;
    static final int LOW = 10;
    static final int TIMESTAMP = 18;
    static final int METAHASH = 26;
    static final int SIZE = 34;
    static final int CHECKSUM = 42;
    static final int METADATA_LENGTH = 46;
    static final int METADATA = 50;

    /** What an item has apart from its key and its metadata. */
    @SuppressWarnings("ArrayRecordComponent") // Versions are never compared.
    record Version(byte kind, long timestamp, long sizeBytes, int checksum, byte[] inlineContent) {
        static final byte[] NO_BYTES = {};

        static Version withoutContent(byte kind, long timestamp) {
            return new Version(kind, timestamp, 0, 0, NO_BYTES);
        }
    }

    private ItemRecord() {}

    static byte[] encode(ObjectKey key, Version version, Metadata metadata) {
        return ByteBuffer.allocate(METADATA + metadata.bytes().length + version.inlineContent.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(version.kind)
                .put((byte) key.shard())
                .putLong(key.high())
                .putLong(key.low())
                .putLong(version.timestamp)
                .putLong(metadata.hash())
                .putLong(version.sizeBytes)
                .putInt(version.checksum)
                .putInt(metadata.bytes().length)
                .put(metadata.bytes())
                .put(version.inlineContent)
                .array();
    }

    static ObjectKey key(ByteBuffer record) {
        return new ObjectKey(record.getLong(HIGH), record.getLong(LOW), record.get(SHARD) & 0xFF);
    }

    /** Whether the kind is known, the timestamp positive, and the lengths add up. */
    static boolean isWellFormed(RecordBuffer record) {
        ByteBuffer fields = record.fields();
        if (record.length() < METADATA || fields.get(KIND) < IN_FILE || fields.get(KIND) > REMOVAL) {
            return false;
        }
        long inlineBytes = fields.get(KIND) == INLINE ? fields.getLong(SIZE) : 0;
        int metadataBytes = fields.getInt(METADATA_LENGTH);
        return fields.getLong(TIMESTAMP) > 0
                && metadataBytes >= 0
                && inlineBytes >= 0
                && METADATA + inlineBytes + metadataBytes == record.length()
                && Metadata.isWellFormed(record.array(), METADATA, METADATA + metadataBytes);
    }
}
