package dev.cairn.dbfile.internal.usage;

/** The sums of one path or group, and where to find its name. One instance is reused for many. */
public final class Tally {
    /** The tree with the entry at {@link #position}, which gives the name: 0 for the present, 1 for the earlier. */
    int side;

    long position;

    /** For the tally of a path, how many leading bytes of that entry's path make up its own. */
    int pathLength;

    public boolean directory;
    public long bytes;
    public long earlierBytes;
    public long entryCount;

    /** The number by which tallies are ranked: the change in size, or without an earlier tree the size. */
    long magnitude() {
        return Math.abs(bytes - earlierBytes);
    }
}
