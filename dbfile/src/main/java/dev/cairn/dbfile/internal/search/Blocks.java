package dev.cairn.dbfile.internal.search;

/** How entries are grouped: 32 that follow one another make a block, and 32,768 blocks make a segment. */
public final class Blocks {
    public static final int ENTRIES = 32;

    /** A block's number within its segment fits in 15 bits, and a bitmap of a segment in about one page. */
    private static final int PER_SEGMENT = 32_768;

    private Blocks() {}

    public static int segmentCount(long entryCount) {
        return (int) Math.ceilDiv(entryCount, (long) ENTRIES * PER_SEGMENT);
    }

    public static int countIn(int segment, long entryCount) {
        return (int) Math.min(PER_SEGMENT, Math.ceilDiv(entryCount, ENTRIES) - (long) segment * PER_SEGMENT);
    }

    public static long firstEntry(int segment, int block) {
        return ((long) segment * PER_SEGMENT + block) * ENTRIES;
    }

    /** The index after the last entry of the block that begins with {@code firstEntry}. */
    public static long end(long firstEntry, long entryCount) {
        return Math.min(firstEntry + ENTRIES, entryCount);
    }
}
