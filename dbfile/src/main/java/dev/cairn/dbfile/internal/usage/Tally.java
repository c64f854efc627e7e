package dev.cairn.dbfile.internal.usage;

/** The sums of one path or group, and where to find its name. It is filled again and again. */
public final class Tally {
    /** The tree that has the entry that names it: 0 for the present one, and 1 for the earlier. */
    int side;

    long position;

    /** For a path, how much of that entry's path it is. */
    int pathLength;

    public boolean directory;
    public long bytes;
    public long earlierBytes;
    public long entryCount;

    /** What it is ranked by. Without an earlier tree, that is its size. */
    long magnitude() {
        return Math.abs(bytes - earlierBytes);
    }
}
