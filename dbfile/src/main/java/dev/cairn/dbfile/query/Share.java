package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.usage.Tally;

/**
 * The space that a path or a group of files takes, as {@link DiskUsage} counts it. It is a copy, and stays valid. Sums
 * stop at {@link Long#MAX_VALUE}.
 *
 * @param name the path from the snapshot's root, or the name that the {@link Grouping} gives to the group
 * @param isDirectory whether it is a directory, or was one in the earlier snapshot
 * @param bytes what it takes, with all that is below it; 0 for what only the earlier snapshot has
 * @param earlierBytes what it took in the {@linkplain DiskUsage.Builder#since earlier snapshot}, or 0 without one
 * @param entryCount for a path, how many entries are at or below it; for a group, how many files it has
 */
public record Share(BytePath name, boolean isDirectory, long bytes, long earlierBytes, long entryCount) {
    static Share of(byte[] name, Tally tally) {
        return new Share(BytePath.of(name), tally.directory, tally.bytes, tally.earlierBytes, tally.entryCount);
    }

    /** By how much it has grown, which is negative if it has shrunk. */
    public long growthBytes() {
        return bytes - earlierBytes;
    }
}
