package dev.cairn.index.internal.log;

/**
 * A replay begins with the record at {@code from}. The log is known to have been synced up to the location {@code
 * durableEnd}, so no damage before that is taken for a torn end.
 */
public record ReplayStart(long from, long durableEnd) {
    public static final ReplayStart WHOLE_LOG = new ReplayStart(0, 0);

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
