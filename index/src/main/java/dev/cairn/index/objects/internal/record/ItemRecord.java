package dev.cairn.index.objects.internal.record;

import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a record in the log. Each has an item's whole state, so the last one for a key is all that counts.
 *
 * <pre>
 * 0      1       2      18          26         34             42        46                50
 * +------+-------+------+-----------+----------+--------------+---------+-----------------+
 * | kind | shard | hash | timestamp | metahash | content size | CRC-32C | metadata length |
 * +------+-------+------+-----------+----------+--------------+---------+-----------------+
 * | metadata | inline content | history |
 * +----------+----------------+---------+
 * </pre>
 *
 * The fields up to the timestamp are the record's label. The history is written by {@link HistoryCodec}.
 */
public final class ItemRecord {
    public static final byte IN_FILE = 1;
    public static final byte INLINE = 2;
    public static final byte TOMBSTONE = 3;

    /** The key is forgotten altogether. */
    public static final byte REMOVAL = 4;

    /** Content that has replaced other content with the same timestamp, and so has the second name for its file. */
    public static final byte IN_SECOND_FILE = 5;

    /** Added to the kind of a record that stands in for a damaged one, of which only the label is known. */
    private static final byte LOST = 0x40;

    /** The timestamp of a lost item whose label is lost too. It is the lowest, so that any commit heals the item. */
    public static final long UNKNOWN_TIMESTAMP = 1;

    public static final int MAX_INLINE_BYTES = 64 * 1024;

    private static final int KIND = 0;
    private static final int SHARD = 1;
    private static final int HIGH = 2;
    private static final int LOW = 10;
    private static final int TIMESTAMP = 18;
    static final int METAHASH = 26;
    static final int SIZE = 34;
    static final int CHECKSUM = 42;
    static final int METADATA_LENGTH = 46;
    static final int METADATA = 50;

    public static final int LABEL_BYTES = METAHASH;

    private ItemRecord() {}

    public static long high(ByteBuffer record) {
        return record.getLong(HIGH);
    }

    public static long low(ByteBuffer record) {
        return record.getLong(LOW);
    }

    public static int shard(ByteBuffer record) {
        return record.get(SHARD) & 0xFF;
    }

    public static Key key(ByteBuffer record) {
        return new Key(high(record), low(record), shard(record));
    }

    public static long timestamp(ByteBuffer record) {
        return record.getLong(TIMESTAMP);
    }

    /** The kind, with the mark that a {@linkplain #isLost lost} item has. */
    public static byte storedKind(ByteBuffer record) {
        return record.get(KIND);
    }

    public static byte kind(ByteBuffer record) {
        return kindOf(storedKind(record));
    }

    public static byte kindOf(byte storedKind) {
        return (byte) (storedKind & ~LOST);
    }

    static byte lost(byte kind) {
        return (byte) (kind | LOST);
    }

    public static boolean isLost(byte storedKind) {
        return (storedKind & LOST) != 0;
    }

    public static boolean isInFile(byte kind) {
        return kind == IN_FILE || kind == IN_SECOND_FILE;
    }

    /** The record of an item that has had one commit. */
    public static byte[] encode(Key key, Version version, Headers metadata) {
        RecordBuffer record = new RecordBuffer();
        encode(key.high(), key.low(), key.shard(), version, metadata, record);
        return Arrays.copyOf(record.array(), record.length());
    }

    public static void encode(long high, long low, int shard, Version version, Headers metadata, RecordBuffer into) {
        encode(high, low, shard, version, metadata, Version.NO_BYTES, into);
    }

    /** Throws {@link IllegalArgumentException} if the metadata or the history is too large. */
    public static byte[] encode(Key key, ItemHistory history) {
        RecordBuffer record = new RecordBuffer();
        encode(key, history, record);
        return Arrays.copyOf(record.array(), record.length());
    }

    public static void encode(Key key, ItemHistory history, RecordBuffer into) {
        Headers metadata = history.metadata();
        byte[] rest = HistoryCodec.encode(history, metadata);
        encode(key.high(), key.low(), key.shard(), history.version(), metadata, rest, into);
    }

    /** A record that has only a label: a removal, or a stand-in for a lost item. */
    public static void encodeLabel(Key key, byte storedKind, long timestamp, RecordBuffer into) {
        encode(key.high(), key.low(), key.shard(), Version.withoutContent(storedKind, timestamp), Headers.EMPTY, into);
    }

    private static void encode(
            long high, long low, int shard, Version version, Headers metadata, byte[] history, RecordBuffer into) {
        into.prepare(METADATA + metadata.bytes().length + version.inlineContent().length + history.length);
        into.fields()
                .clear()
                .put(version.kind())
                .put((byte) shard)
                .putLong(high)
                .putLong(low)
                .putLong(version.timestamp())
                .putLong(metadata.hash())
                .putLong(version.sizeBytes())
                .putInt(version.checksum())
                .putInt(metadata.bytes().length)
                .put(metadata.bytes())
                .put(version.inlineContent())
                .put(history)
                .clear();
    }

    static Version version(RecordBuffer record) {
        ByteBuffer fields = record.fields();
        byte[] inline = Arrays.copyOfRange(record.array(), inlineOffset(fields), historyOffset(fields));
        return new Version(kind(fields), timestamp(fields), fields.getLong(SIZE), fields.getInt(CHECKSUM), inline);
    }

    /** Returns null if the record's history is malformed. */
    static @Nullable ItemHistory history(RecordBuffer record) {
        Headers metadata = new Headers(Arrays.copyOfRange(record.array(), METADATA, inlineOffset(record.fields())));
        int at = historyOffset(record.fields());
        return HistoryCodec.decode(
                version(record), metadata, ByteBuffer.wrap(record.array(), at, record.length() - at));
    }

    private static int inlineOffset(ByteBuffer fields) {
        return METADATA + fields.getInt(METADATA_LENGTH);
    }

    static int historyOffset(ByteBuffer fields) {
        return inlineOffset(fields) + (int) inlineBytes(fields);
    }

    private static long inlineBytes(ByteBuffer fields) {
        return fields.get(KIND) == INLINE ? fields.getLong(SIZE) : 0;
    }

    public static boolean isLabel(ByteBuffer start) {
        byte kind = kind(start);
        return kind >= IN_FILE && kind <= IN_SECOND_FILE && timestamp(start) > 0;
    }

    /** Whether the label is sound, the lengths add up, and the metadata and the history can be read. */
    public static boolean isWellFormed(RecordBuffer record) {
        ByteBuffer fields = record.fields();
        if (record.length() < METADATA || !isLabel(fields)) {
            return false;
        }
        long inlineBytes = inlineBytes(fields);
        int metadataBytes = fields.getInt(METADATA_LENGTH);
        return metadataBytes >= 0
                && inlineBytes >= 0
                && inlineBytes <= MAX_INLINE_BYTES
                && METADATA + inlineBytes + metadataBytes <= record.length()
                && Headers.isWellFormed(record.array(), METADATA, METADATA + metadataBytes)
                && (historyOffset(fields) == record.length() || history(record) != null);
    }
}
