package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.companion.ExpectedDigests;
import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.LookupTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.PathHasher;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.TimeBlob;
import dev.cairn.dbfile.internal.index.EntrySequence;
import dev.cairn.dbfile.internal.index.SnapshotIndexes;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.time.OffsetDateTime;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads one entry at a time, straight from the mapped file. Only the methods that return a copy allocate.
 *
 * <p>A cursor is for one thread, and needs no closing. It starts before its first entry. Reading a field there, past
 * its last entry, after a failed {@link #find}, or once the snapshot is closed throws {@link IllegalStateException}.
 * Each field is checked as it is read, so any accessor that declares {@link SnapshotFormatException} throws it if that
 * field is damaged.
 *
 * {@snippet :
 * long totalBytes = 0;
 * for (EntryCursor entry = snapshot.subtree(BytePath.of("docs")); entry.next(); ) {
 *     if (entry.type() == FileType.REGULAR_FILE) {
 *         totalBytes += entry.sizeBytes();
 *     }
 * }
 * }
 */
@SuppressWarnings("InvalidBlockTag") // Error Prone does not know Javadoc's @hidden.
public final class EntryCursor {
    private static final long NOWHERE = -1;

    private final SnapshotLayout layout;
    private final SnapshotIndexes indexes;
    private final CompanionLookup companion;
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
    private @Nullable EntryDetails details;
    private @Nullable PathHasher hasher;

    EntryCursor(OpenSnapshot snapshot, long from, long to, @Nullable EntrySequence sequence) {
        this.layout = snapshot.layout();
        this.indexes = snapshot.indexes();
        this.companion = snapshot.companionLookup();
        this.file = layout.file();
        this.lookup = layout.lookup();
        this.entryCount = layout.entryCount();
        this.index = from - 1;
        this.end = to;
        this.sequence = sequence;
    }

    /**
     * Moves to the next entry.
     *
     * @return false if there is none, in which case the cursor is on no entry
     */
    public boolean next() throws SnapshotFormatException {
        try {
            offset = NOWHERE;
            long following = sequence != null ? sequence.next() : index + 1;
            if (following == EntrySequence.END || following >= end) {
                return false;
            }
            index = following;
            offset = lookup.entryOffset(file, following);
            return true;
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /**
     * Moves to any entry of the snapshot in constant time. The cursor forgets any range or search that it was made for:
     * {@link #next} then goes on from there to the end of the file.
     *
     * @throws IndexOutOfBoundsException if the index is negative or not below {@link Snapshot#entryCount}
     */
    public void moveTo(long index) throws SnapshotFormatException {
        try {
            offset = lookup.entryOffset(file, Objects.checkIndex(index, entryCount));
            this.index = index;
            end = entryCount;
            sequence = null;
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /**
     * Moves to the entry with this ID, in constant time. {@link #next} then goes on from there to the end of the file.
     * Without a usable {@linkplain Snapshot#writeIndex index file}, a snapshot's first lookup reads all of it to build
     * an index.
     *
     * @return false if no entry has the ID, in which case the cursor is on no entry
     */
    public boolean find(EntryId id) throws SnapshotFormatException {
        return find(id.bytes(), 0);
    }

    /**
     * Moves to the entry whose ID is in an array, so that the caller need not allocate an {@link EntryId}.
     * {@link #next} then goes on from there to the end of the file.
     *
     * @param idOffset where the {@link EntryId#BYTES} bytes of the ID begin in {@code id}
     * @return false if no entry has the ID, in which case the cursor is on no entry
     * @throws IndexOutOfBoundsException if the array ends before the ID does
     */
    public boolean find(byte[] id, int idOffset) throws SnapshotFormatException {
        try {
            long found = indexes.indexOf(id, idOffset);
            if (found == SnapshotIndexes.ABSENT) {
                offset = NOWHERE;
                return false;
            }
            moveTo(found);
            return true;
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /**
     * Moves to the entry with this path, at the cost of one SHA-1 and a {@linkplain #find(EntryId) lookup by ID}. Only
     * a cursor's first call allocates.
     *
     * @param path spelled as the snapshot stores it: relative, without {@code ./} or a trailing slash
     * @return false if no entry has the path, in which case the cursor is on no entry
     * @throws SnapshotFormatException if the entry that has this path's ID is damaged, and has another path
     */
    public boolean find(BytePath path) throws SnapshotFormatException {
        if (hasher == null) {
            hasher = new PathHasher();
        }
        if (!find(hasher.idOf(path.bytes(), path.length()), 0)) {
            return false;
        }
        long span = pathSpan();
        if (BlobSpan.length(span) != path.length() || !file.matches(BlobSpan.start(span), path.bytes())) {
            throw wrongEntry(EntryId.forPath(path));
        }
        return true;
    }

    /** The entry's position in the snapshot, from 0. */
    public long index() {
        offset();
        return index;
    }

    /** The size in bytes that {@code lstat} gave, whatever the entry's type. */
    public long sizeBytes() throws SnapshotFormatException {
        try {
            return EntryLayout.sizeBytes(file, offset());
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** The type and permissions, as {@link FileMode#bits}. */
    public int modeBits() {
        return file.i32(offset() + EntryLayout.MODE);
    }

    /** The kind of entry. */
    public FileType type() {
        return FileType.of(modeBits());
    }

    /** The time of last modification in seconds since 1970, rounded down. */
    public long modifiedSeconds() throws SnapshotFormatException {
        try {
            return TimeBlob.epochSeconds(file, offset() + EntryLayout.TIME);
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** The nanoseconds after {@link #modifiedSeconds}. */
    public int modifiedNanos() throws SnapshotFormatException {
        try {
            return TimeBlob.nanos(file, offset() + EntryLayout.TIME);
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** How many seconds the writer's time zone was ahead of UTC at the time of last modification. */
    public int zoneOffsetSeconds() throws SnapshotFormatException {
        try {
            return TimeBlob.offsetSeconds(file, offset() + EntryLayout.TIME);
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /**
     * Copies the {@link EntryId#BYTES} bytes of the ID.
     *
     * @throws IndexOutOfBoundsException if they do not fit in the array from {@code intoOffset}
     */
    public void copyId(byte[] into, int intoOffset) {
        file.copy(offset(), into, intoOffset, EntryId.BYTES);
    }

    /** The number of bytes in the path: from 1 to 1,048,576. */
    public int pathLength() throws SnapshotFormatException {
        return BlobSpan.length(pathSpan());
    }

    /**
     * Copies the bytes of the path into an array.
     *
     * @return the number of bytes copied, which is {@link #pathLength}
     * @throws IndexOutOfBoundsException if they do not fit in the array from {@code intoOffset}
     */
    public int copyPath(byte[] into, int intoOffset) throws SnapshotFormatException {
        long span = pathSpan();
        file.copy(BlobSpan.start(span), into, intoOffset, BlobSpan.length(span));
        return BlobSpan.length(span);
    }

    /** A copy of the path. */
    public BytePath path() throws SnapshotFormatException {
        return new BytePath(file.copyOfBlob(pathSpan()));
    }

    /** Whether this is a regular file that has been hashed. */
    public boolean hasDigest() throws SnapshotFormatException {
        HashTable hashes = layout.hashes();
        return ModeBits.isRegularFile(modeBits()) && hashes != null && !hashes.isPending(hashRow(hashes));
    }

    /**
     * Copies the digest into an array, if the entry has one.
     *
     * @return the number of bytes copied: {@link HashAlgorithm#digestBytes}, or 0 without a digest
     * @throws IndexOutOfBoundsException if they do not fit in the array from {@code intoOffset}
     */
    public int copyDigest(byte[] into, int intoOffset) throws SnapshotFormatException {
        HashTable hashes = layout.hashes();
        if (!hasDigest() || hashes == null) {
            return 0;
        }
        hashes.copyDigest(row, into, intoOffset);
        return hashes.digestBytes();
    }

    /**
     * Whether the snapshot's {@linkplain Snapshot#companion companion} has details of this entry. A companion has
     * details of every entry, except those that an update kept from a snapshot without a companion.
     */
    public boolean hasDetails() {
        CompanionFile rows = companion.get();
        long at = index();
        return rows != null && rows.isKnown(at);
    }

    /**
     * The details of whichever entry the cursor is on. Every call returns the same object.
     *
     * @throws IllegalStateException unless the entry {@linkplain #hasDetails has details}
     */
    public EntryDetails details() {
        CompanionFile rows = companion.get();
        if (rows == null || !rows.isKnown(index())) {
            throw new IllegalStateException("entry " + index() + " has no details");
        }
        if (details == null) {
            details = new EntryDetails(this, rows);
        }
        return details;
    }

    /** Whether the entry's digest does not match its checksum in the companion, and so must not be trusted. */
    public boolean hasDamagedDigest() throws SnapshotFormatException {
        HashTable hashes = layout.hashes();
        return hasDigest() && hashes != null && companion.isDigestDamaged(hashes, hashRow(hashes));
    }

    /**
     * If the file is <i>suspect</i>, a copy of the digest that it had before. An update makes a file suspect when it
     * finds that the content has changed although the time of last modification has not. The entry's own digest is then
     * that of the content as it was found.
     */
    public Optional<Digest> digestBeforeDamage() throws SnapshotFormatException {
        ExpectedDigests digests = companion.expectedDigests();
        byte[] expected = digests == null ? null : digests.of(index());
        if (expected == null) {
            return Optional.empty();
        }
        Digest before = new Digest(expected);
        return digest().filter(present -> !present.equals(before)).map(_ -> before);
    }

    /** A copy of the whole entry, which stays valid after the cursor moves or the snapshot is closed. */
    public Entry entry() throws SnapshotFormatException {
        return new Entry(
                index(),
                new EntryId(file.copyOf(offset(), EntryId.BYTES)),
                path(),
                sizeBytes(),
                new FileMode(modeBits()),
                modified(),
                digest());
    }

    private Optional<Digest> digest() throws SnapshotFormatException {
        HashTable hashes = layout.hashes();
        if (hashes == null) {
            return Optional.empty();
        }
        byte[] digest = new byte[hashes.digestBytes()];
        return copyDigest(digest, 0) == 0 ? Optional.empty() : Optional.of(new Digest(digest));
    }

    /**
     * The path in the cursor's own buffer, which is valid until the cursor moves. It is copied once for each entry.
     *
     * @hidden
     */
    @SuppressWarnings("exports")
    public PathBuffer sharedPath() throws SnapshotFormatException {
        if (pathCopy == null) {
            pathCopy = new PathBuffer();
        }
        if (pathCopyIndex != index()) {
            pathCopy.load(file, pathSpan());
            pathCopyIndex = index;
        }
        return pathCopy;
    }

    /**
     * Whether both entries are stored as the same bytes, and so have the same path, size, mode and time.
     *
     * @hidden
     */
    public boolean isIdenticalTo(EntryCursor other) throws SnapshotFormatException {
        int length = (int) (BlobSpan.end(pathSpan()) - offset);
        return other.offset() + length <= other.file.length()
                && file.matches(
                        offset + EntryId.BYTES, other.file, other.offset + EntryId.BYTES, length - EntryId.BYTES);
    }

    /**
     * The row in the snapshot's hash table of the regular file that the cursor is on.
     *
     * @hidden
     */
    @SuppressWarnings("exports")
    public long hashRow(HashTable hashes) throws SnapshotFormatException {
        if (entryIndexOfRow != index) {
            try {
                row = hashes.rowOf(index, row + 1);
            } catch (FormatException damage) {
                throw (SnapshotFormatException) damage;
            }
            entryIndexOfRow = index;
        }
        return row;
    }

    private long pathSpan() throws SnapshotFormatException {
        try {
            return layout.pathSpan(offset());
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    private OffsetDateTime modified() throws SnapshotFormatException {
        try {
            return TimeBlob.read(file, offset() + EntryLayout.TIME);
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** The exception for an entry that was found under an ID which its path does not have. */
    SnapshotFormatException wrongEntry(EntryId wanted) {
        return new SnapshotFormatException(
                file.path(),
                SnapshotFormatException.Problem.DAMAGED,
                offset(),
                "expected the entry with the ID " + wanted);
    }

    private long offset() {
        if (offset == NOWHERE) {
            throw new IllegalStateException("the cursor is not on an entry");
        }
        return offset;
    }
}
