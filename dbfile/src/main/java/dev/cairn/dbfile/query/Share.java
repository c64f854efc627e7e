package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.usage.Tally;

/**
 * The space that a path or a group of files takes, as {@link DiskUsage} counts it. It is a copy, and stays valid. Sums
 * stop at {@link Long#MAX_VALUE}.
 */
public final class Share {
    private final BytePath name;
    private final boolean directory;
    private final long bytes;
    private final long earlierBytes;
    private final long entryCount;

    Share(byte[] name, Tally tally) {
        this.name = BytePath.of(name);
        this.directory = tally.directory;
        this.bytes = tally.bytes;
        this.earlierBytes = tally.earlierBytes;
        this.entryCount = tally.entryCount;
    }

    /** The path from the snapshot's root, or the name that the {@link Grouping} gives to the group. */
    public BytePath name() {
        return name;
    }

    /** Whether it is a directory, or was one in the earlier snapshot. */
    public boolean isDirectory() {
        return directory;
    }

    /** What it takes, with all that is below it. That is 0 for what only the earlier snapshot has. */
    public long bytes() {
        return bytes;
    }

    /** What it took in the {@linkplain DiskUsage.Builder#since earlier snapshot}, or 0 without one. */
    public long earlierBytes() {
        return earlierBytes;
    }

    /** By how much it has grown, which is negative if it has shrunk. */
    public long growthBytes() {
        return bytes - earlierBytes;
    }

    /** For a path, how many entries are at or below it. For a group, how many files it has. */
    public long entryCount() {
        return entryCount;
    }

    @Override
    public String toString() {
        return name + ": " + bytes + " bytes";
    }
}
