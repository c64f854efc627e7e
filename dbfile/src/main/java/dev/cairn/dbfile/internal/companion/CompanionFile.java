package dev.cairn.dbfile.internal.companion;

import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import org.jspecify.annotations.Nullable;

/** A mapped companion whose checksums have been verified. Its methods take an entry's index. Safe for many threads. */
public final class CompanionFile {
    /** What {@link #targetSpan} gives for an entry without a known link target. */
    public static final long NONE = -1;

    private final MappedFile file;
    private final CompanionHeader header;
    private final ScanDescription description;
    private volatile long firstKept = NONE;

    /** Verifies the file, which reads all of it but the {@link ExpectedDigests} and the checksums of digests. */
    CompanionFile(MappedFile file, CompanionHeader header) throws FormatException {
        this.file = file;
        this.header = header;
        if (file.length() != header.fileBytes()) {
            throw file.damaged(
                    Math.min(file.length(), header.fileBytes()), "expected " + header.fileBytes() + " bytes");
        }
        long expectedEnd = header.expectedOffset(header.expectedCount());
        file.expectMark(expectedEnd, CompanionHeader.MAGIC, "CMET");
        if (file.crc32(CompanionHeader.BYTES, header.bodyEnd()) != header.bodyChecksum()) {
            String detail = "expected the bytes up to offset " + header.bodyEnd() + " to match their checksum";
            throw file.damaged(CompanionHeader.BYTES, detail);
        }
        ScanDescription parsed =
                ScanDescription.fromBytes(file.copyOf(header.descriptionOffset(), header.descriptionBytes()));
        if (parsed == null) {
            throw file.damaged(header.descriptionOffset(), "expected the description of a scan");
        }
        this.description = parsed;
    }

    public MappedFile file() {
        return file;
    }

    public CompanionHeader header() {
        return header;
    }

    public ScanDescription description() {
        return description;
    }

    private static long rowOffset(long index) {
        return CompanionHeader.BYTES + index * Row.BYTES;
    }

    void copyRow(long index, byte[] into, int offset) {
        file.copy(rowOffset(index), into, offset, Row.BYTES);
    }

    private boolean hasFlag(long index, int flag) {
        return (file.u8(rowOffset(index) + Row.FLAGS) & flag) != 0;
    }

    public boolean isKnown(long index) {
        return !hasFlag(index, Row.UNKNOWN);
    }

    public boolean isKept(long index) {
        return hasFlag(index, Row.KEPT);
    }

    /** The index of the first kept entry, or the number of entries. Only the first call passes over the rows. */
    public long firstKept() {
        if (firstKept == NONE) {
            long index = 0;
            while (index < header.tie().entryCount() && !isKept(index)) {
                index++;
            }
            firstKept = index;
        }
        return firstKept;
    }

    public long inode(long index) {
        return file.i64(rowOffset(index) + Row.INODE);
    }

    public long changedEpochNanos(long index) {
        return file.i64(rowOffset(index) + Row.CHANGED);
    }

    public long diskBytes(long index) {
        return (file.i64(rowOffset(index) + Row.SECTORS) & Row.MAX_SECTORS) * Row.SECTOR_BYTES;
    }

    public int fileSystem(long index) {
        return file.u16(rowOffset(index) + Row.FILE_SYSTEM);
    }

    /** Whether an entry's inode can be compared with one from another scan. */
    public boolean hasStableInode(long index) {
        int fileSystem = fileSystem(index);
        return isKnown(index)
                && inode(index) != 0
                && fileSystem < description.stableInodes().size()
                && description.stableInodes().get(fileSystem);
    }

    /** Whether two entries name one file. An inode can be reused, so the {@link #incarnation} must match too. */
    public boolean areSameFile(long index, long other) {
        return isKnown(index)
                && isKnown(other)
                && inode(index) != 0
                && inode(index) == inode(other)
                && fileSystem(index) == fileSystem(other)
                && incarnation(index) == incarnation(other);
    }

    /** A number that tells a file from others that have had its inode. */
    public long incarnation(long index) {
        long birth = birthTag(index);
        return birth != 0 ? birth : changedEpochNanos(index);
    }

    public long linkCount(long index) {
        return file.u32(rowOffset(index) + Row.LINKS);
    }

    public long ownerId(long index) {
        return file.u32(rowOffset(index) + Row.OWNER);
    }

    public long groupId(long index) {
        return file.u32(rowOffset(index) + Row.GROUP);
    }

    private long extra(long index) {
        long at = rowOffset(index) + Row.EXTRA;
        return file.u32(at) | (long) file.u8(at + 4) << 32;
    }

    /** A hash of the time of birth, or 0 if that is not known. */
    public long birthTag(long index) {
        return hasFlag(index, Row.HAS_TARGET) ? 0 : extra(index);
    }

    /** The {@link BlobSpan} of a link's target, or {@link #NONE}. */
    public long targetSpan(long index) throws FormatException {
        return hasFlag(index, Row.HAS_TARGET) && extra(index) > 0
                ? file.blob(header.targetsOffset() + extra(index) - 1, header.descriptionOffset())
                : NONE;
    }

    public byte @Nullable [] target(long index) throws FormatException {
        long span = targetSpan(index);
        return span == NONE ? null : file.copyOfBlob(span);
    }

    /** The checksum of the digest in a row of the hash table, or 0 if it has none. */
    public int digestChecksum(long hashRow) {
        return file.i32(header.checksumOffset(hashRow));
    }

    /** Whether a digest has a checksum, and does not match it. A pending digest is not damaged, only absent. */
    public boolean isDigestDamaged(HashTable hashes, long hashRow) {
        int stored = digestChecksum(hashRow);
        return stored != 0 && stored != DigestChecksums.of(hashes, hashRow) && !hashes.isPending(hashRow);
    }
}
