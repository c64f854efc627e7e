package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.LookupTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.TimeBlob;
import dev.cairn.dbfile.internal.index.EntrySequence;
import dev.cairn.dbfile.internal.index.SnapshotIndexes;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A movable window on one entry, reading straight from the mapped file. Only {@link #path} and {@link #entry} allocate.
 *
 * <p>A cursor is for one thread, and needs no closing. It starts before its first entry. Reading it there, past its last
 * entry, after a failed {@link #find}, or once the snapshot is closed throws {@link IllegalStateException}. Each field
 * is checked as it is read, so any accessor may report damage.
 */
public final class EntryCursor {
    private static final long NOWHERE = -1;

    private final SnapshotLayout layout;
    private final SnapshotIndexes indexes;
    private final MappedFile file;
    private final LookupTable lookup;
    private final long entryCount;

    private @Nullable EntrySequence sequence;
    private long index;
    private long end;
    private long offset = NOWHERE;

    private long row = NOWHERE;
    private long entryIndexOfRow = NOWHERE;
    private @Nullable PathBuffer pathCopy;
    private long pathCopyIndex = NOWHERE;

    EntryCursor(SnapshotLayout layout, SnapshotIndexes indexes, long from, long to, @Nullable EntrySequence sequence) {
        this.layout = layout;
        this.indexes = indexes;
        this.file = layout.file();
        this.lookup = layout.lookup();
        this.entryCount = layout.entryCount();
        this.index = from - 1;
        this.end = to;
        this.sequence = sequence;
    }

    /** Moves to the next entry, or returns false if there is none. */
    public boolean next() throws SnapshotFormatException {
        offset = NOWHERE;
        long following = sequence != null ? sequence.next() : index + 1;
        if (following == EntrySequence.END || following >= end) {
            return false;
        }
        index = following;
        offset = lookup.entryOffset(file, following);
        return true;
    }

    /**
     * Moves to any entry of the snapshot in constant time. Whatever the cursor was made for, {@link #next} then goes on
     * from there to the end of the file.
     *
     * @throws IndexOutOfBoundsException unless the index is below {@link Snapshot#entryCount}
     */
    public void moveTo(long index) throws SnapshotFormatException {
        offset = lookup.entryOffset(file, Objects.checkIndex(index, entryCount));
        this.index = index;
        end = entryCount;
        sequence = null;
    }

    /** Moves to the entry with this ID as {@link #moveTo} does, or returns false. See {@link Snapshot#find(EntryId)}. */
    public boolean find(EntryId id) throws SnapshotFormatException {
        return find(id.bytes(), 0);
    }

    /** Like {@link #find(EntryId)}, for the {@link EntryId#BYTES} bytes at {@code idOffset}. */
    public boolean find(byte[] id, int idOffset) throws SnapshotFormatException {
        long found = indexes.indexOf(id, idOffset);
        if (found == SnapshotIndexes.ABSENT) {
            offset = NOWHERE;
            return false;
        }
        moveTo(found);
        return true;
    }

    /** The entry's position in the snapshot, from 0. */
    public long index() {
        offset();
        return index;
    }

    /** The size that {@code lstat} gave. */
    public long sizeBytes() throws SnapshotFormatException {
        return EntryLayout.sizeBytes(file, offset());
    }

    /** The type and permissions, as {@link FileMode#bits}. */
    public int modeBits() {
        return file.i32(offset() + EntryLayout.MODE);
    }

    /** The kind of entry. */
    public FileType type() {
        return ModeBits.typeOf(modeBits());
    }

    /** The time of last modification in seconds since 1970, rounded down. */
    public long modifiedSeconds() throws SnapshotFormatException {
        return TimeBlob.epochSeconds(file, offset() + EntryLayout.TIME);
    }

    /** The nanoseconds after {@link #modifiedSeconds}. */
    public int modifiedNanos() throws SnapshotFormatException {
        return TimeBlob.nanos(file, offset() + EntryLayout.TIME);
    }

    /** How far the writer's zone was ahead of UTC at that time. */
    public int zoneOffsetSeconds() throws SnapshotFormatException {
        return TimeBlob.offsetSeconds(file, offset() + EntryLayout.TIME);
    }

    /** Copies the {@link EntryId#BYTES} bytes of the ID. */
    public void copyId(byte[] into, int intoOffset) {
        file.copy(offset(), into, intoOffset, EntryId.BYTES);
    }

    /** The number of bytes in the path: from 1 to 1,048,576. */
    public int pathLength() throws SnapshotFormatException {
        return BlobSpan.length(layout.pathSpan(offset()));
    }

    /** Copies the {@link #pathLength} bytes of the path, and returns their number. */
    public int copyPath(byte[] into, int intoOffset) throws SnapshotFormatException {
        long span = layout.pathSpan(offset());
        file.copy(BlobSpan.start(span), into, intoOffset, BlobSpan.length(span));
        return BlobSpan.length(span);
    }

    /** A copy of the path. */
    public BytePath path() throws SnapshotFormatException {
        long span = layout.pathSpan(offset());
        return new BytePath(file.copyOf(BlobSpan.start(span), BlobSpan.length(span)));
    }

    /** Whether this is a regular file that has been hashed. */
    public boolean hasDigest() throws SnapshotFormatException {
        HashTable hashes = layout.hashes();
        return ModeBits.isRegularFile(modeBits()) && hashes != null && !hashes.isPending(row(hashes));
    }

    /**
     * Copies the digest, and returns its length, which is {@link HashAlgorithm#digestBytes}. Without one it returns 0.
     */
    public int copyDigest(byte[] into, int intoOffset) throws SnapshotFormatException {
        HashTable hashes = layout.hashes();
        if (!hasDigest() || hashes == null) {
            return 0;
        }
        hashes.copyDigest(row, into, intoOffset);
        return hashes.algorithm().digestBytes();
    }

    /** A copy of the whole entry. */
    public Entry entry() throws SnapshotFormatException {
        return new Entry(
                index(),
                new EntryId(file.copyOf(offset(), EntryId.BYTES)),
                path(),
                sizeBytes(),
                new FileMode(modeBits()),
                TimeBlob.read(file, offset() + EntryLayout.TIME),
                digest());
    }

    private Optional<Digest> digest() throws SnapshotFormatException {
        HashTable hashes = layout.hashes();
        if (hashes == null) {
            return Optional.empty();
        }
        byte[] digest = new byte[hashes.algorithm().digestBytes()];
        return copyDigest(digest, 0) == 0 ? Optional.empty() : Optional.of(new Digest(digest));
    }

    /** The path in a buffer of the cursor's own, copied at most once for each entry. */
    PathBuffer sharedPath() throws SnapshotFormatException {
        if (pathCopy == null) {
            pathCopy = new PathBuffer();
        }
        if (pathCopyIndex != index()) {
            pathCopy.load(file, layout.pathSpan(offset));
            pathCopyIndex = index;
        }
        return pathCopy;
    }

    /** Whether both entries have the same bytes, and so the same path, size, mode and time. */
    boolean isIdenticalTo(EntryCursor other) throws SnapshotFormatException {
        int length = (int) (BlobSpan.end(layout.pathSpan(offset())) - offset);
        return other.offset() + length <= other.file.length()
                && file.matches(
                        offset + EntryId.BYTES, other.file, other.offset + EntryId.BYTES, length - EntryId.BYTES);
    }

    /** The row in the snapshot's hash table of the regular file that the cursor is on. */
    long row(HashTable hashes) throws SnapshotFormatException {
        if (entryIndexOfRow != index) {
            row = hashes.rowOf(index, row + 1);
            entryIndexOfRow = index;
        }
        return row;
    }

    private long offset() {
        if (offset == NOWHERE) {
            throw new IllegalStateException("the cursor is not on an entry");
        }
        return offset;
    }
}
