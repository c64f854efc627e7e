package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.io.Leb128;

/**
 * One entry.
 *
 * <pre>
 * 0                   20     28     32     36
 * +-------------------+------+------+------+-----------+-----------+
 * | SHA-1 of the path | size | zero | mode | time blob | path blob |
 * +-------------------+------+------+------+-----------+-----------+
 * </pre>
 */
public final class EntryLayout {
    public static final int ID_BYTES = 20;
    public static final int SIZE = 20;
    static final int RESERVED = 28;
    public static final int MODE = 32;
    public static final int TIME = 36;

    public static final int MAX_PATH_BYTES = BlobSpan.MAX_BYTES;

    /** The size of the smallest entry, which has the shortest time and a path of one byte. */
    static final int MIN_BYTES = TIME + TimeBlob.MIN_BYTES + 2;

    /** The most bytes of an entry that can come before its path. */
    static final int MAX_HEAD_BYTES = TIME + TimeBlob.MAX_BYTES + Leb128.MAX_BYTES;

    private EntryLayout() {}

    public static long sizeBytes(MappedFile file, long at) throws FormatException {
        long size = file.i64(at + SIZE);
        if (size < 0) {
            throw file.damaged(at + SIZE, "expected a size below 8 EiB, found " + Long.toUnsignedString(size));
        }
        return size;
    }

    /** Finds the path of the entry at {@code at}, which has at least {@link #MIN_BYTES} before {@code limit}. */
    public static long pathSpan(MappedFile file, long at, long limit) throws FormatException {
        long span = file.blob(TimeBlob.end(file, at + TIME), limit);
        if (BlobSpan.length(span) == 0) {
            throw file.damaged(BlobSpan.start(span), "expected a path, found an empty one");
        }
        return span;
    }
}
