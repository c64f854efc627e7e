package dev.cairn.dbfile.internal.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * A row for each regular file, in the order of the entries. A digest of zeros is pending.
 *
 * <pre>
 * 0      4           5      9
 * +------+-----------+------+-----------------+--------+- - -+------+
 * | AJHX | algorithm | rows | u32 entry index | digest | ... | AJHX |
 * +------+-----------+------+-----------------+--------+- - -+------+
 * </pre>
 */
public final class HashTable {
    static final int MARK = 0x5848_4A41;
    public static final int INDEX_BYTES = 4;

    private static final int HEAD_BYTES = 9;

    private static final int ALGORITHM = 4;
    private static final int ROW_COUNT = 5;
    private static final int MARK_BYTES = 4;
    private static final int SECTOR_BYTES = 512;

    /** The digest lengths of SHA-1, SHA-256 and SHA-512, whose codes in the file are 1, 2 and 3. */
    private static final List<Integer> DIGEST_BYTES = List.of(20, 32, 64);

    private final MappedFile file;

    private final int digestBytes;
    private final long firstRow;
    private final long rowCount;
    private final long entryCount;
    private final SparseReads probes = new SparseReads();

    /** Checks the table's marks, algorithm and row count. Rows are checked only as they are read. */
    HashTable(MappedFile file, Header header) throws FormatException {
        long at = header.hashTableOffset();
        file.requireLength(at + HEAD_BYTES);
        file.expectMark(at, MARK, "AJHX");
        int code = file.u8(at + ALGORITHM);
        if (code < 1 || code > DIGEST_BYTES.size()) {
            throw file.damaged(at + ALGORITHM, "expected a hash algorithm from 1 to 3, found " + code);
        }
        this.file = file;
        this.digestBytes = DIGEST_BYTES.get(code - 1);
        this.firstRow = at + HEAD_BYTES;
        this.rowCount = file.u32(at + ROW_COUNT);
        this.entryCount = header.entryCount();
        if (rowCount != header.fileCount()) {
            throw file.damaged(at + ROW_COUNT, "expected " + header.fileCount() + " hash rows, found " + rowCount);
        }
        file.requireLength(end());
        file.expectMark(end() - MARK_BYTES, MARK, "AJHX");
    }

    static long sizeBytes(int digestBytes, long rowCount) {
        return HEAD_BYTES + rowCount * (INDEX_BYTES + digestBytes) + MARK_BYTES;
    }

    static byte[] head(int digestBytes, long rowCount) {
        return ByteBuffer.allocate(HEAD_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MARK)
                .put((byte) (DIGEST_BYTES.indexOf(digestBytes) + 1))
                .putInt((int) rowCount)
                .array();
    }

    public int digestBytes() {
        return digestBytes;
    }

    public long rowCount() {
        return rowCount;
    }

    long end() {
        return rowOffset(rowCount) + MARK_BYTES;
    }

    public long rowOffset(long row) {
        return firstRow + row * (INDEX_BYTES + digestBytes);
    }

    /** The index of a row's entry. No checksum covers the table, so it is checked to exceed the previous row's. */
    public long entryIndex(long row) throws FormatException {
        long index = storedIndex(row);
        if (index >= entryCount || (row > 0 && index <= storedIndex(row - 1))) {
            throw file.damaged(rowOffset(row), "expected a rising index below " + entryCount + ", found " + index);
        }
        return index;
    }

    private long storedIndex(long row) {
        return file.u32(rowOffset(row));
    }

    /** The row of a regular file: at once if it is {@code likelyRow}, which may be any guess, or by bisection. */
    public long rowOf(long index, long likelyRow) throws FormatException {
        if (likelyRow >= 0 && likelyRow < rowCount && storedIndex(likelyRow) == index) {
            return checkedAgainstNeighbours(likelyRow);
        }
        assert index >= 0 && index < entryCount : "entry " + index + " of " + entryCount;
        // Only regular files have rows, so the row is the index minus the number of other entries before it.
        long low = Math.max(0, index - (entryCount - rowCount));
        long high = Math.min(index, rowCount - 1);
        while (low <= high) {
            long middle = (low + high) >>> 1;
            probes.announce(file.bytes(), rowOffset(middle - 1), rowOffset(3) - firstRow);
            long gap = index - storedIndex(middle);
            if (gap == 0) {
                return checkedAgainstNeighbours(middle);
            }
            // Indexes rise by at least one a row, so the gap bounds the search on the far side too.
            if (gap > 0) {
                low = middle + 1;
                high = Math.min(high, middle + gap);
            } else {
                high = middle - 1;
                low = Math.max(low, middle + gap);
            }
        }
        throw file.damaged(firstRow, "expected a hash row for entry " + index);
    }

    /** The first row from {@code startRow} on that is for this entry or a later one, or else the row count. */
    public long firstRowFrom(long index, long startRow) {
        long row = startRow;
        while (row < rowCount && storedIndex(row) < index) {
            row++;
        }
        return row;
    }

    /** A damaged row may hold another file's index, which then breaks the rising order with its neighbours. */
    private long checkedAgainstNeighbours(long row) throws FormatException {
        entryIndex(row);
        if (row + 1 < rowCount) {
            entryIndex(row + 1);
        }
        return row;
    }

    public boolean isPending(long row) {
        long at = rowOffset(row) + INDEX_BYTES;
        return file.i64(at) == 0 && isZero(at, at + digestBytes);
    }

    public long countPending() {
        long pending = 0;
        for (long row = 0; row < rowCount; row++) {
            pending += isPending(row) ? 1 : 0;
        }
        return pending;
    }

    /** Whether a digest looks half written: all zeros on one side of a boundary where a crash can cut a write. */
    public boolean looksTorn(long row) {
        assert row >= 0 && row < rowCount : "row " + row + " of " + rowCount;
        long from = rowOffset(row) + INDEX_BYTES;
        long to = from + digestBytes;
        long boundary = (to - 1) & -SECTOR_BYTES;
        return boundary > from && (isZero(from, boundary) || isZero(boundary, to));
    }

    private boolean isZero(long from, long to) {
        for (long at = from; at < to; at++) {
            if (file.u8(at) != 0) {
                return false;
            }
        }
        return true;
    }

    /** Compares with a row of a table that has the same algorithm. */
    public boolean matches(long row, HashTable other, long otherRow) {
        return file.matches(
                rowOffset(row) + INDEX_BYTES, other.file, other.rowOffset(otherRow) + INDEX_BYTES, digestBytes);
    }

    public void copyDigest(long row, byte[] into, int offset) {
        file.copy(rowOffset(row) + INDEX_BYTES, into, offset, digestBytes);
    }

    /** The number of {@link #word}s that cover a digest. */
    public int wordCount() {
        return Math.ceilDiv(digestBytes, Long.BYTES);
    }

    /** Eight bytes of a digest, big-endian so that they sort as it does. The last word may overlap the one before. */
    public long word(long row, int depth) {
        int within = Math.min(depth * Long.BYTES, digestBytes - Long.BYTES);
        return Long.reverseBytes(file.i64(rowOffset(row) + INDEX_BYTES + within));
    }
}
