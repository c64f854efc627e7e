package dev.cairn.index.internal.log;

import dev.cairn.core.internal.bytes.Hashing;

/**
 * What comes before each record's payload.
 *
 * <pre>
 * 0                       4                    8       12
 * +-----------------------+--------------------+-------+---------+
 * | length, and FOLLOWS   | CRC-32C of payload | check | payload |
 * +-----------------------+--------------------+-------+---------+
 * </pre>
 *
 * The check ties a frame to its log and its place, so that a copy of a log inside a payload is never taken for records.
 * A frame without a payload is a seal, which version 1 left at a clean close; it is skipped.
 */
public final class Frame {
    public static final int BYTES = 12;
    public static final int MAX_PAYLOAD_BYTES = 6 << 20;

    static final int CHECKSUM = 4;
    static final int CHECK = 8;

    /** Set if all before this frame had been synced. A bad record before it is then damage, and not a torn end. */
    static final int FOLLOWS_SYNC = 1 << 31;

    private Frame() {}

    static int length(int lengthWord) {
        return lengthWord & ~FOLLOWS_SYNC;
    }

    /** Takes the frame's first eight bytes as one word. */
    static int check(long logId, long location, long lengthAndChecksum) {
        return (int) Hashing.mix(Hashing.mix(logId, location), lengthAndChecksum);
    }

    /** A location has the segment's number in its high half and the offset in its low half, so it is never zero. */
    static long location(long segment, long offset) {
        assert segment >= 1 && segment <= Integer.MAX_VALUE : "segment " + segment;
        assert offset >= 0 && offset <= Integer.MAX_VALUE : "offset " + offset;
        return segment << 32 | offset;
    }

    public static long segmentOf(long location) {
        return location >>> 32;
    }

    static int offsetOf(long location) {
        return (int) location;
    }
}
