package dev.cairn.core.internal.tree;

import java.io.IOException;
import java.nio.file.Path;

/** What {@code lstat} says of one file. It is filled in place, so that a walk allocates none. */
public final class FileStatus {
    public static final int TYPE_MASK = 0170000;
    public static final int PIPE = 0010000;
    public static final int CHARACTER_DEVICE = 0020000;
    public static final int DIRECTORY = 0040000;
    public static final int BLOCK_DEVICE = 0060000;
    public static final int REGULAR_FILE = 0100000;
    public static final int SYMBOLIC_LINK = 0120000;
    public static final int SOCKET = 0140000;

    private static final long MAX_EPOCH_SECONDS = 9_200_000_000L;

    private int mode;
    private long sizeBytes;
    private long modifiedSeconds;
    private int modifiedNanos;
    private long device;
    private long inode;
    private int linkCount;
    private int ownerId;
    private int groupId;
    private long sectors;
    private long changedEpochNanos;
    private long bornEpochNanos;
    private long createdEpochNanos;

    /** Describes one file by its path, without following a link. A walk is quicker with a {@link DirectoryReader}. */
    public static FileStatus of(Path file) throws IOException {
        FileStatus status = new FileStatus();
        PortableDirectoryReader.stat(file, status);
        return status;
    }

    void set(int mode, long sizeBytes, long modifiedSeconds, int modifiedNanos, long device) {
        this.mode = mode;
        this.sizeBytes = sizeBytes;
        this.modifiedSeconds = modifiedSeconds;
        this.modifiedNanos = modifiedNanos;
        this.device = device;
    }

    /** The POSIX {@code st_mode}: type and permissions. */
    public int mode() {
        return mode;
    }

    public boolean isDirectory() {
        return (mode & TYPE_MASK) == DIRECTORY;
    }

    public boolean isRegularFile() {
        return (mode & TYPE_MASK) == REGULAR_FILE;
    }

    public long sizeBytes() {
        return sizeBytes;
    }

    /** Seconds since 1970, rounded down. */
    public long modifiedSeconds() {
        return modifiedSeconds;
    }

    public int modifiedNanos() {
        return modifiedNanos;
    }

    public long modifiedEpochNanos() {
        return epochNanos(modifiedSeconds, modifiedNanos);
    }

    public boolean isSymbolicLink() {
        return (mode & TYPE_MASK) == SYMBOLIC_LINK;
    }

    /** Equal for files on one file system, until that is mounted again. On Linux it is {@link #device(long, long)}. */
    public long device() {
        return device;
    }

    static long device(long major, long minor) {
        return minor << 32 | major;
    }

    void setIdentity(long inode, int linkCount, long changedEpochNanos, long bornEpochNanos) {
        this.inode = inode;
        this.linkCount = linkCount;
        this.changedEpochNanos = changedEpochNanos;
        this.bornEpochNanos = bornEpochNanos;
        this.createdEpochNanos = bornEpochNanos;
    }

    /** Sets a time of creation that may in truth be the time of modification, which is all that java.nio gives. */
    void setCreated(long epochNanos) {
        createdEpochNanos = epochNanos;
    }

    void setUsage(int ownerId, int groupId, long sectors) {
        this.ownerId = ownerId;
        this.groupId = groupId;
        this.sectors = sectors;
    }

    /** Times outside the years 1678 to 2261 are clamped. */
    static long epochNanos(long seconds, int nanos) {
        return Math.clamp(seconds, -MAX_EPOCH_SECONDS, MAX_EPOCH_SECONDS) * 1_000_000_000 + nanos;
    }

    /** The inode number, or 0 where the system has none. */
    public long inode() {
        return inode;
    }

    public int linkCount() {
        return linkCount;
    }

    public int ownerId() {
        return ownerId;
    }

    public int groupId() {
        return groupId;
    }

    /** The space on the disk, in units of 512 bytes. */
    public long sectors() {
        return sectors;
    }

    /** The space on the disk as estimated from the size, for a reader or a file system that reports no blocks. */
    long assumedSectors() {
        return isSymbolicLink() ? 0 : Math.ceilDiv(sizeBytes, 512);
    }

    public long changedEpochNanos() {
        return changedEpochNanos;
    }

    /** The time of birth, or 0 if the file system or the reader does not give it. */
    public long bornEpochNanos() {
        return bornEpochNanos;
    }

    /** The time of birth, or where the file system has none that of modification, as {@code java.nio} has it. */
    public long createdEpochNanos() {
        return createdEpochNanos != 0 ? createdEpochNanos : modifiedEpochNanos();
    }
}
