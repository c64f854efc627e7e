package dev.cairn.dbfile.internal.format;

/**
 * Leads from an entry's index to its ID and its offset.
 *
 * <pre>
 * +------+----+-----------------------------+- - -+------+
 * | AJCC | ID | offset: u32, or u64 if wide | ... | AJCC |
 * +------+----+-----------------------------+- - -+------+
 * </pre>
 */
public final class LookupTable {
    static final int MARK = 0x4343_4A41;
    static final int MARK_BYTES = 4;

    private static final int USUAL_ENTRY_BYTES = 1024;

    private final MappedFile file;
    private final long offsetMask;
    private final long firstRow;
    private final int rowBytes;
    private final long firstEntry;
    private final long lastEntry;

    LookupTable(MappedFile file, Header header) {
        this.file = file;
        // An offset is read as eight bytes and masked. At least four more bytes always follow a narrow one.
        this.offsetMask = header.wide() ? -1 : 0xFFFF_FFFFL;
        this.firstRow = header.lookupOffset() + MARK_BYTES;
        this.rowBytes = rowBytes(header.wide());
        this.firstEntry = header.entriesOffset();
        this.lastEntry = header.lookupOffset() - EntryLayout.MIN_BYTES;
    }

    static int rowBytes(boolean wide) {
        return EntryLayout.ID_BYTES + (wide ? Long.BYTES : Integer.BYTES);
    }

    /** The size of the table. It is 0 without entries, because then not even the marks are written. */
    public static long sizeBytes(long entryCount, boolean wide) {
        return entryCount == 0 ? 0 : 2 * MARK_BYTES + entryCount * rowBytes(wide);
    }

    /** Where a row, and so its copy of the ID, begins. */
    public long rowOffset(long index) {
        return firstRow + index * rowBytes;
    }

    /** Where an entry begins. At least {@link EntryLayout#MIN_BYTES} lie between there and the table. */
    public long entryOffset(long index) throws FormatException {
        return entryOffset(file, index);
    }

    /** As above, but through the caller's reference to the file, so that the JIT checks the mapping only once. */
    public long entryOffset(MappedFile sameFile, long index) throws FormatException {
        long at = rowOffset(index) + EntryLayout.ID_BYTES;
        long offset = sameFile.i64(at) & offsetMask;
        if (offset < firstEntry || offset > lastEntry) {
            throw offsetOutOfRange(at, offset);
        }
        return offset;
    }

    /** {@linkplain SparseReads Announces} the reads of a row and of its entry, assuming a path of ordinary length. */
    public void announceEntry(long index, SparseReads reads) {
        reads.announce(file.bytes(), rowOffset(index), rowBytes + (long) Integer.BYTES);
        reads.announce(file.bytes(), file.i64(rowOffset(index) + EntryLayout.ID_BYTES) & offsetMask, USUAL_ENTRY_BYTES);
    }

    private FormatException offsetOutOfRange(long at, long offset) {
        return file.damaged(at, "expected an offset from " + firstEntry + " to " + lastEntry + ", found " + offset);
    }
}
