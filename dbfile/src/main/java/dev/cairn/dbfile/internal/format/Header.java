package dev.cairn.dbfile.internal.format;

import dev.cairn.dbfile.internal.format.FormatException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * The first 68 bytes.
 *
 * <pre>
 * 0      4         6     10        14      18           22          26         28            32           36
 * +------+---------+-----+---------+-------+------------+-----------+----------+-------------+------------+----------+
 * | AJFS | version | CRC | entries | files | entries at | lookup at | features | features at | hashes at  | reserved |
 * +------+---------+-----+---------+-------+------------+-----------+----------+-------------+------------+----------+
 * </pre>
 *
 * In the wide form, the first three reserved words are the high halves of the last three offsets.
 *
 * @param hashTableOffset 0 without a hash table
 */
public record Header(
        boolean wide,
        int checksum,
        long entryCount,
        long fileCount,
        long entriesOffset,
        long lookupOffset,
        long featuresOffset,
        long hashTableOffset) {

    public static final int BYTES = 68;
    public static final long MAX_ENTRIES = 0xFFFF_FFFFL;
    public static final int CHECKSUM = 6;
    public static final int FILE_COUNT = 14;

    static final int ENTRY_COUNT = 10;
    static final int ENTRIES_OFFSET = 18;
    static final int LOOKUP_OFFSET = 22;
    static final int FEATURES_OFFSET = 28;
    static final int HASH_TABLE_OFFSET = 32;

    private static final int VERSION = 4;
    private static final int FEATURES = 26;
    private static final int RESERVED = 36;

    private static final int MAGIC = 0x5346_4A41;
    private static final int NARROW_VERSION = 1;
    private static final int WIDE_VERSION = 0x8001;
    private static final int HASH_TABLE_FEATURE = 2;

    /** The named fields, which together cover every byte of the header. */
    public static final List<Field> FIELDS = List.of(
            new Field("magic number", 0, 4),
            new Field("version", VERSION, 2),
            new Field("checksum", CHECKSUM, 4),
            new Field("entry count", ENTRY_COUNT, 4),
            new Field("file count", FILE_COUNT, 4),
            new Field("entries offset", ENTRIES_OFFSET, 4),
            new Field("lookup table offset", LOOKUP_OFFSET, 4),
            new Field("features", FEATURES, 2),
            new Field("features offset", FEATURES_OFFSET, 4),
            new Field("hash table offset", HASH_TABLE_OFFSET, 4),
            new Field("reserved words 1 and 2", RESERVED, 8),
            new Field("reserved words 3 and 4", RESERVED + 8, 8),
            new Field("reserved words 5 and 6", RESERVED + 16, 8),
            new Field("reserved words 7 and 8", RESERVED + 24, 8));

    public record Field(String name, int offset, int sizeBytes) {
        public long read(byte[] header) {
            return ByteBuffer.allocate(Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(header, offset, sizeBytes)
                    .getLong(0);
        }
    }

    /** Whether a regular file begins as a snapshot does. */
    public static boolean hasMagic(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(VERSION), Arrays.copyOf(unfinished(), VERSION));
        }
    }

    public int version() {
        return wide ? WIDE_VERSION : NARROW_VERSION;
    }

    public int features() {
        return hashTableOffset == 0 ? 0 : HASH_TABLE_FEATURE;
    }

    /** The placeholder that a writer puts at the start of the file until the rest is written. */
    static byte[] unfinished() {
        return new Header(false, 0, 0, 0, 0, 0, 0, 0).toBytes();
    }

    public byte[] toBytes() {
        return ByteBuffer.allocate(BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .putShort((short) version())
                .putInt(checksum)
                .putInt((int) entryCount)
                .putInt((int) fileCount)
                .putInt((int) entriesOffset)
                .putInt((int) lookupOffset)
                .putShort((short) features())
                .putInt((int) featuresOffset)
                .putInt((int) hashTableOffset)
                .putInt((int) (lookupOffset >>> 32))
                .putInt((int) (featuresOffset >>> 32))
                .putInt((int) (hashTableOffset >>> 32))
                .array();
    }

    private static boolean checkVersionAndIsWide(MappedFile file) throws FormatException {
        if (file.length() < VERSION || file.i32(0) != MAGIC) {
            String detail = file.length() == 0 ? "the file is empty" : "it does not begin with AJFS";
            throw file.fault(Kind.NOT_A_SNAPSHOT, 0, detail);
        }
        int version = file.length() < CHECKSUM ? NARROW_VERSION : file.u16(VERSION);
        if (version == 0) {
            throw file.damaged(VERSION, "expected a version, found 0");
        }
        if (version != NARROW_VERSION && version != WIDE_VERSION) {
            String detail = "it has format version " + version + ", and we read 1 and its wide form";
            throw file.fault(Kind.TOO_NEW, VERSION, detail);
        }
        if (file.length() < BYTES) {
            throw file.damaged(file.length(), "truncated: expected a header of " + BYTES + " bytes");
        }
        return version == WIDE_VERSION;
    }

    public static Header read(MappedFile file) throws FormatException {
        boolean wide = checkVersionAndIsWide(file);
        if (file.u32(ENTRIES_OFFSET) == 0) {
            String detail = "its writer stopped before it wrote the header";
            throw file.fault(Kind.UNFINISHED, CHECKSUM, detail);
        }
        int features = file.u16(FEATURES);
        if ((features & ~HASH_TABLE_FEATURE) != 0) {
            String detail = "it has the features 0x" + Integer.toHexString(features) + ", and we know 0x2";
            throw file.fault(Kind.TOO_NEW, FEATURES, detail);
        }
        Header header = new Header(
                wide,
                file.i32(CHECKSUM),
                file.u32(ENTRY_COUNT),
                file.u32(FILE_COUNT),
                file.u32(ENTRIES_OFFSET),
                file.u32(LOOKUP_OFFSET) | (wide ? file.u32(RESERVED) << 32 : 0),
                file.u32(FEATURES_OFFSET) | (wide ? file.u32(RESERVED + 4) << 32 : 0),
                file.u32(HASH_TABLE_OFFSET) | (wide ? file.u32(RESERVED + 8) << 32 : 0));
        if (header.features() != features) {
            throw file.damaged(FEATURES, "expected the features and the hash table's offset to agree");
        }
        return header;
    }
}
