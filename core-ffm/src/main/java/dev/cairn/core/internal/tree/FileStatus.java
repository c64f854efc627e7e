package dev.cairn.core.internal.tree;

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

    private int mode;
    private long sizeBytes;
    private long modifiedSeconds;
    private int modifiedNanos;
    private long device;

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

    /** Equal for files on one file system. Comparable only between readers of the same kind. */
    public long device() {
        return device;
    }
}
