package dev.cairn.index.files.internal.tree;

import org.agrona.concurrent.UnsafeBuffer;

/**
 * What an item looked like when it was last seen, by which a scan knows it again in another place.
 *
 * @param inode 0 if it is unknown, or the file system makes its numbers up at each mount
 * @param createdEpochNanos the time of birth, which tells apart the files that have had one inode
 * @param stamp a hash of the size and the time of modification, which a copy to another file system keeps; 0 if unknown
 */
public record Fingerprint(long inode, long createdEpochNanos, long stamp) {
    public static final int BYTES = 3 * Long.BYTES;

    /** For an item that could not be examined, or that a log of version 1 recorded. */
    public static final Fingerprint NONE = new Fingerprint(0, 0, 0);

    public static Fingerprint read(UnsafeBuffer from, int offset) {
        return new Fingerprint(
                from.getLong(offset), from.getLong(offset + Long.BYTES), from.getLong(offset + 2 * Long.BYTES));
    }

    public void write(UnsafeBuffer to, int offset) {
        to.putLong(offset, inode);
        to.putLong(offset + Long.BYTES, createdEpochNanos);
        to.putLong(offset + 2 * Long.BYTES, stamp);
    }

    public boolean isKnown() {
        return inode != 0 || createdEpochNanos != 0 || stamp != 0;
    }

    public boolean isSameFileAs(Fingerprint other) {
        return inode != 0 && inode == other.inode && createdEpochNanos == other.createdEpochNanos;
    }

    /** Whether the inode that is now at the item's path is known to differ from the recorded one. */
    public boolean isDisplacedBy(long otherInode) {
        return inode != 0 && otherInode != 0 && inode != otherInode;
    }

    public boolean hasSameStampAs(Fingerprint other) {
        return stamp != 0 && stamp == other.stamp;
    }

    /** The fingerprint to record for a directory whose children were not examined, so that the next scan does that. */
    public Fingerprint withoutStamp() {
        return new Fingerprint(inode, createdEpochNanos, 0);
    }
}
