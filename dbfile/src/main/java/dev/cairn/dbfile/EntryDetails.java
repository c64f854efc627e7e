package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.FormatException;
import java.util.Optional;

/**
 * What a snapshot's {@linkplain Companion companion} adds to the entry that a cursor is on. It belongs to that cursor
 * and moves with it. Each method takes constant time, and only {@link #linkTarget} allocates.
 *
 * {@snippet :
 * long diskBytes = 0;
 * for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
 *     diskBytes += entry.hasDetails() ? entry.details().diskBytes() : entry.sizeBytes();
 * }
 * }
 */
public final class EntryDetails {
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final EntryCursor cursor;
    private final CompanionFile companion;

    EntryDetails(EntryCursor cursor, CompanionFile companion) {
        this.cursor = cursor;
        this.companion = companion;
    }

    /**
     * The number of the entry's file system, from 0. It means something only within this snapshot: the system's own
     * device numbers change between boots, and are not kept.
     */
    public int fileSystem() {
        return companion.fileSystem(cursor.index());
    }

    /** The inode number, unsigned. Inodes are reused, so an equal one in two scans may be another file's. */
    public long inode() {
        return companion.inode(cursor.index());
    }

    /** How many names the file had, those outside the tree included. */
    public long linkCount() {
        return companion.linkCount(cursor.index());
    }

    /** When the file or its attributes last changed, in seconds since 1970, rounded down. */
    public long changedSeconds() {
        return Math.floorDiv(companion.changedEpochNanos(cursor.index()), NANOS_PER_SECOND);
    }

    /** The nanoseconds after {@link #changedSeconds}. */
    public int changedNanos() {
        return (int) Math.floorMod(companion.changedEpochNanos(cursor.index()), NANOS_PER_SECOND);
    }

    /**
     * The space that the entry takes on its disk, not counting the holes of a sparse file. A scan without native access
     * cannot see that, and gives the size rounded up to 512 bytes.
     */
    public long diskBytes() {
        return companion.diskBytes(cursor.index());
    }

    /** The numeric ID of the owner. */
    public long ownerId() {
        return companion.ownerId(cursor.index());
    }

    /** The numeric ID of the group. */
    public long groupId() {
        return companion.groupId(cursor.index());
    }

    /** Whether an update could not see the entry, and so copied it from the previous snapshot. */
    public boolean isKept() {
        return companion.isKept(cursor.index());
    }

    /** The number of bytes in a symbolic link's target; -1 for anything else, and for a link that could not be read. */
    public int linkTargetLength() throws SnapshotFormatException {
        long span = targetSpan();
        return span == CompanionFile.NONE ? -1 : BlobSpan.length(span);
    }

    /**
     * Copies a symbolic link's target into an array.
     *
     * @return the number of bytes copied, which is {@link #linkTargetLength}, or -1
     * @throws IndexOutOfBoundsException if they do not fit in the array from {@code intoOffset}
     */
    public int copyLinkTarget(byte[] into, int intoOffset) throws SnapshotFormatException {
        long span = targetSpan();
        if (span == CompanionFile.NONE) {
            return -1;
        }
        companion.file().copy(BlobSpan.start(span), into, intoOffset, BlobSpan.length(span));
        return BlobSpan.length(span);
    }

    /** A copy of a symbolic link's target; empty for anything else, and for a link that could not be read. */
    public Optional<BytePath> linkTarget() throws SnapshotFormatException {
        long span = targetSpan();
        return span == CompanionFile.NONE
                ? Optional.empty()
                : Optional.of(new BytePath(companion.file().copyOfBlob(span)));
    }

    private long targetSpan() throws SnapshotFormatException {
        try {
            return companion.targetSpan(cursor.index());
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }
}
