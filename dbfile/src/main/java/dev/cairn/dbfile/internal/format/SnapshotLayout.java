package dev.cairn.dbfile.internal.format;

import dev.cairn.dbfile.internal.format.FormatException.Kind;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The parts of a mapped snapshot, known to follow one another within the file. Finding them takes constant time. */
public record SnapshotLayout(
        MappedFile file,
        Header header,
        OriginBlobs origin,
        LookupTable lookup,
        @Nullable HashTable hashes) {

    public static SnapshotLayout read(MappedFile file) throws FormatException {
        return read(file, Header.read(file));
    }

    public static SnapshotLayout read(MappedFile file, Header header) throws FormatException {
        file.requireLength(Math.max(header.entriesOffset(), header.featuresOffset()));
        OriginBlobs blobs = OriginBlobs.read(file);
        file.expect(Header.ENTRIES_OFFSET, "the first entry at", blobs.end(), header.entriesOffset());
        if (header.fileCount() > header.entryCount()) {
            throw file.damaged(Header.FILE_COUNT, "expected no more files than entries, found " + header.fileCount());
        }
        if (header.entryCount() == 0) {
            file.expect(Header.LOOKUP_OFFSET, "a lookup offset of", 0, header.lookupOffset());
            file.expect(Header.FEATURES_OFFSET, "a features offset of", 0, header.featuresOffset());
        } else {
            checkLookupFrame(file, header);
        }
        HashTable hashes = null;
        if (header.hashTableOffset() != 0) {
            file.expect(Header.HASH_TABLE_OFFSET, "the hash table at", bodyEnd(header), header.hashTableOffset());
            hashes = new HashTable(file, header);
        }
        return new SnapshotLayout(file, header, blobs, new LookupTable(file, header), hashes);
    }

    private static void checkLookupFrame(MappedFile file, Header header) throws FormatException {
        long start = header.lookupOffset();
        if (start > file.length() || start < header.entriesOffset() + header.entryCount() * EntryLayout.MIN_BYTES) {
            throw file.damaged(Header.ENTRY_COUNT, header.entryCount() + " entries cannot end at offset " + start);
        }
        long end = start + LookupTable.sizeBytes(header.entryCount(), header.wide());
        file.expect(Header.FEATURES_OFFSET, "the lookup table to end at", end, header.featuresOffset());
        file.expectMark(start, LookupTable.MARK, "AJCC");
        file.expectMark(end - LookupTable.MARK_BYTES, LookupTable.MARK, "AJCC");
    }

    private static long bodyEnd(Header header) {
        return Math.max(header.entriesOffset(), header.featuresOffset());
    }

    public long entryCount() {
        return header.entryCount();
    }

    /** Where the file should end. */
    public long end() {
        return hashes == null ? bodyEnd(header) : hashes.end();
    }

    /** The {@link BlobSpan} of the path of the entry at an offset that the lookup table gave. */
    public long pathSpan(long entryOffset) throws FormatException {
        return EntryLayout.pathSpan(file, entryOffset, header.lookupOffset());
    }

    /** The offset of the entry whose index a row of the hash table holds. It throws unless that is a regular file. */
    public long fileOffset(long hashRow, long index) throws FormatException {
        long offset = lookup.entryOffset(index);
        if (!ModeBits.isRegularFile(file.i32(offset + EntryLayout.MODE))) {
            throw file.damaged(
                    Objects.requireNonNull(hashes).rowOffset(hashRow), "expected the index of a regular file");
        }
        return offset;
    }

    /** The exception for a file whose digest does not match its checksum in the companion. */
    public FormatException damagedDigest(long hashRow, String path) {
        return file.damaged(
                Objects.requireNonNull(hashes).rowOffset(hashRow),
                "expected the digest of " + path + " to match its checksum; an update computes it again");
    }

    public void verifyChecksum() throws FormatException {
        // Without entries the format's checksum is 0, but a writer that sums as it goes covers the origin instead.
        if (header.entryCount() == 0 && header.checksum() == 0) {
            return;
        }
        int actual = file.crc32(Header.BYTES, bodyEnd(header));
        if (actual != header.checksum()) {
            HexFormat hex = HexFormat.of();
            String detail = "expected " + hex.toHexDigits(header.checksum()) + ", found " + hex.toHexDigits(actual);
            throw file.fault(Kind.BAD_CHECKSUM, Header.CHECKSUM, detail);
        }
    }
}
