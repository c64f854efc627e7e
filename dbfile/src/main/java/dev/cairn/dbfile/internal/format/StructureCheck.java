package dev.cairn.dbfile.internal.format;

import dev.cairn.dbfile.internal.sort.ParallelRanges;
import java.util.Arrays;

/** Checks every offset, count, time and ID of a snapshot, in parallel stretches of entries. */
public final class StructureCheck {
    private static final int STRETCH_ENTRIES = 64 * 1024;

    private final SnapshotLayout layout;
    private final MappedFile file;
    private final PathHasher hasher = new PathHasher();
    private final PathBuffer path = new PathBuffer();
    private final byte[] storedId = new byte[EntryLayout.ID_BYTES];
    private long row = -1;
    private long fileCount;

    private StructureCheck(SnapshotLayout layout) {
        this.layout = layout;
        this.file = layout.file();
    }

    /** Throws for the first fault in the file. It looks at neither the header's own bytes nor the checksum. */
    public static void run(SnapshotLayout layout) throws FormatException {
        long fileCount = ParallelRanges.sum(
                0,
                layout.entryCount(),
                STRETCH_ENTRIES,
                (from, to) -> new StructureCheck(layout).checkStretch(from, to));
        MappedFile file = layout.file();
        // With the count right and a row found for each file, the hash table has no other rows.
        file.expect(
                Header.FILE_COUNT, "a file count of", fileCount, layout.header().fileCount());
        file.expect(layout.end(), "the file to end at", layout.end(), file.length());
    }

    /** Requires the reserved words to be zero. */
    public static void checkHeader(SnapshotLayout layout) throws FormatException {
        int at = Arrays.mismatch(layout.header().toBytes(), layout.file().copyOf(0, Header.BYTES));
        if (at >= 0) {
            throw layout.file().damaged(at, "expected a reserved word of zero");
        }
    }

    /** Returns the number of regular files in the stretch. */
    private long checkStretch(long from, long to) throws FormatException {
        if (from == 0) {
            expectEntryAt(0, layout.header().entriesOffset());
        }
        for (long index = from; index < to; index++) {
            expectEntryAt(index + 1, checkEntry(index));
        }
        return fileCount;
    }

    private void expectEntryAt(long index, long offset) throws FormatException {
        LookupTable lookup = layout.lookup();
        long stored = index == layout.entryCount() ? layout.header().lookupOffset() : lookup.entryOffset(index);
        file.expect(lookup.rowOffset(index), "the next offset to be", offset, stored);
    }

    /** Returns where the entry ends. */
    private long checkEntry(long index) throws FormatException {
        long at = layout.lookup().entryOffset(index);
        long span = layout.pathSpan(at);
        path.load(file, span);
        byte[] id = hasher.idOf(path.bytes(), path.length());
        expectId(at, id);
        expectId(layout.lookup().rowOffset(index), id);
        EntryLayout.sizeBytes(file, at);
        file.expect(at + EntryLayout.RESERVED, "a word of", 0, file.u32(at + EntryLayout.RESERVED));
        TimeBlob.epochSeconds(file, at + EntryLayout.TIME);
        TimeBlob.nanos(file, at + EntryLayout.TIME);
        TimeBlob.offsetSeconds(file, at + EntryLayout.TIME);
        if (ModeBits.isRegularFile(file.i32(at + EntryLayout.MODE))) {
            fileCount++;
            HashTable hashes = layout.hashes();
            if (hashes != null) {
                row = hashes.rowOf(index, row + 1);
            }
        }
        return BlobSpan.end(span);
    }

    private void expectId(long at, byte[] expectedId) throws FormatException {
        file.copy(at, storedId, 0, storedId.length);
        if (!Arrays.equals(expectedId, storedId)) {
            throw file.damaged(at, "expected the ID to be the SHA-1 of the entry's path");
        }
    }
}
