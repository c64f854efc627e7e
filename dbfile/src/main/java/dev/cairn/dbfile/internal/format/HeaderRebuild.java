package dev.cairn.dbfile.internal.format;

import java.util.Arrays;

/** Computes the header that a snapshot should have, by reading everything after the header in order. */
public final class HeaderRebuild {
    private HeaderRebuild() {}

    /** Throws unless the body is whole, and sound in all that can be checked without a checksum. */
    public static SnapshotLayout fromBody(MappedFile file) throws FormatException {
        long first = OriginBlobs.read(file).end();
        long at = first;
        long entries = 0;
        long files = 0;
        do {
            file.requireLength(at + EntryLayout.MIN_BYTES);
            files += ModeBits.isRegularFile(file.i32(at + EntryLayout.MODE)) ? 1 : 0;
            entries++;
            at = BlobSpan.end(EntryLayout.pathSpan(file, at, file.length()));
        } while (!isLookupTable(file, at, first));

        long narrowEnd = at + LookupTable.sizeBytes(entries, false);
        file.requireLength(narrowEnd);
        boolean wide = file.i32(narrowEnd - LookupTable.MARK_BYTES) != LookupTable.MARK;
        long end = at + LookupTable.sizeBytes(entries, wide);
        file.requireLength(end);
        int checksum = file.crc32(Header.BYTES, end);
        Header header = new Header(wide, checksum, entries, files, first, at, end, end < file.length() ? end : 0);
        SnapshotLayout layout = SnapshotLayout.read(file, header);
        StructureCheck.run(layout);
        return layout;
    }

    /** An entry's ID may begin with the table's mark, so the first entry's ID must follow the mark too. */
    private static boolean isLookupTable(MappedFile file, long at, long firstEntry) throws FormatException {
        file.requireLength(at + LookupTable.sizeBytes(1, false));
        return file.i32(at) == LookupTable.MARK
                && Arrays.equals(
                        file.copyOf(at + LookupTable.MARK_BYTES, EntryLayout.ID_BYTES),
                        file.copyOf(firstEntry, EntryLayout.ID_BYTES));
    }
}
