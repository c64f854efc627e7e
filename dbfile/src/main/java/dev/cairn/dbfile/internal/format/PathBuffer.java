package dev.cairn.dbfile.internal.format;

import java.util.Arrays;

/** A reusable copy of one path, which grows to the longest that it has held. */
public final class PathBuffer {
    private byte[] bytes = new byte[256];
    private int length;

    public PathBuffer load(SnapshotLayout layout, long index) throws FormatException {
        return load(layout.file(), layout.pathSpan(layout.lookup().entryOffset(index)));
    }

    public PathBuffer load(MappedFile file, long span) {
        length = BlobSpan.length(span);
        if (length > bytes.length) {
            bytes = new byte[2 * length];
        }
        file.copy(BlobSpan.start(span), bytes, 0, length);
        return this;
    }

    /** The buffer, whose first {@link #length} bytes hold the path until the next load. */
    public byte[] bytes() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, length);
    }

    /** Compares in walk order. */
    public int compare(PathBuffer other) {
        return PathOrder.compare(bytes, length, other.bytes, other.length);
    }
}
