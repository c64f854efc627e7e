package dev.cairn.dbfile.internal.companion;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.FormatException.Kind;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.OffsetDateTime;
import java.util.zip.CRC32;

/**
 * The start of a companion, which gives the size of each of its parts.
 *
 * <pre>
 * +--------+------+---------+-------------+---------------------+------------------+------+
 * | header | rows | targets | description | checksums of digests | expected digests | CMET |
 * +--------+------+---------+-------------+---------------------+------------------+------+
 *          |---------- the body ----------|
 * </pre>
 *
 * The checksums are filled in as their digests are, so no CRC covers them. The expected digests are known only once the
 * hashing is done, and have a CRC of their own.
 */
public record CompanionHeader(
        Tie tie, long targetBytes, int descriptionBytes, int bodyChecksum, long expectedCount, int expectedChecksum) {
    public static final int BYTES = 64;

    static final int MAGIC = 0x5445_4D43;
    static final int MAGIC_BYTES = 4;
    private static final int CHECKSUM_BYTES = 4;
    static final int INDEX_BYTES = 4;

    private static final int VERSION = 1;
    private static final int HEADER_CHECKSUM = 60;
    private static final int MAX_DESCRIPTION_BYTES = 64 << 20;

    /**
     * The facts about a snapshot by which a companion is matched with it.
     *
     * @param digestCount the number of rows in the snapshot's hash table, or 0 without one
     * @param created a hash of the time at which the snapshot was begun
     */
    public record Tie(int checksum, long entryCount, long sizeBytes, long digestCount, int digestBytes, int created) {
        public static Tie of(SnapshotLayout snapshot) {
            HashTable hashes = snapshot.hashes();
            OffsetDateTime created = snapshot.origin().created();
            return new Tie(
                    snapshot.header().checksum(),
                    snapshot.entryCount(),
                    snapshot.end(),
                    hashes == null ? 0 : hashes.rowCount(),
                    hashes == null ? 0 : hashes.digestBytes(),
                    (int) created.toEpochSecond() ^ created.getNano());
        }

        /** A record's own {@code equals} takes the JVM some 20 ms to generate, which every command would wait for. */
        boolean matches(Tie other) {
            return checksum == other.checksum
                    && entryCount == other.entryCount
                    && sizeBytes == other.sizeBytes
                    && digestCount == other.digestCount
                    && digestBytes == other.digestBytes
                    && created == other.created;
        }
    }

    long targetsOffset() {
        return BYTES + tie.entryCount * Row.BYTES;
    }

    long descriptionOffset() {
        return targetsOffset() + targetBytes;
    }

    long bodyEnd() {
        return descriptionOffset() + descriptionBytes;
    }

    public long checksumOffset(long hashRow) {
        return bodyEnd() + hashRow * CHECKSUM_BYTES;
    }

    long expectedOffset(long number) {
        return checksumOffset(tie.digestCount) + number * (INDEX_BYTES + tie.digestBytes);
    }

    long fileBytes() {
        return expectedOffset(expectedCount) + MAGIC_BYTES;
    }

    public byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MAGIC).putInt(VERSION);
        out.putInt(tie.checksum).putInt((int) tie.entryCount).putLong(tie.sizeBytes);
        out.putInt((int) tie.digestCount).putInt(tie.digestBytes).putInt(tie.created);
        out.putInt(descriptionBytes).putLong(targetBytes).putInt(bodyChecksum);
        out.putInt((int) expectedCount).putInt(expectedChecksum);
        assert out.position() == HEADER_CHECKSUM : "the fields end at " + out.position();
        CRC32 crc = new CRC32();
        crc.update(out.array(), 0, HEADER_CHECKSUM);
        return out.putInt((int) crc.getValue()).array();
    }

    /** All versions have the magic, version and header checksum in one place, to tell a newer file from damage. */
    public static CompanionHeader read(MappedFile file) throws FormatException {
        if (file.length() < BYTES
                || file.i32(0) != MAGIC
                || file.i32(HEADER_CHECKSUM) != file.crc32(0, HEADER_CHECKSUM)) {
            throw file.damaged(0, "expected the header of a companion file, with a matching checksum");
        }
        if (file.i32(4) != VERSION) {
            String detail = "it has companion version " + file.u32(4) + ", and we read " + VERSION;
            throw file.fault(Kind.TOO_NEW, 4, detail);
        }
        Tie tie = new Tie(file.i32(8), file.u32(12), file.i64(16), file.u32(24), file.i32(28), file.i32(32));
        if (file.u32(36) > MAX_DESCRIPTION_BYTES || file.i64(40) < 0 || file.i64(40) > Row.MAX_EXTRA) {
            throw file.damaged(36, "expected a description of at most 64 MiB, and targets of at most 1 TiB");
        }
        return new CompanionHeader(tie, file.i64(40), file.i32(36), file.i32(48), file.u32(52), file.i32(56));
    }
}
