package dev.cairn.index.internal.log;

/**
 * Where a replay begins, for a caller that already knows what comes before.
 *
 * @param from the location of the first record to visit
 * @param durableEnd a location up to which the caller knows the log to have been synced, so that no damage before it is
 *     taken for a torn end
 */
public record ReplayStart(long from, long durableEnd) {
    public static final ReplayStart WHOLE_LOG = new ReplayStart(0, 0);

    /** This start, moved on to the beginning of a later segment. */
    public ReplayStart fromSegment(long segment) {
        return new ReplayStart(Frame.location(segment, LogFiles.FIRST_OFFSET), durableEnd);
    }

    long firstOffsetIn(long segment) {
        return segment == Frame.segmentOf(from) ? Frame.offsetOf(from) : LogFiles.FIRST_OFFSET;
    }

    long durableEndIn(long segment) {
        return segment == Frame.segmentOf(durableEnd) ? Frame.offsetOf(durableEnd) : 0;
    }
}
