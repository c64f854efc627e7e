package dev.cairn.dbfile.internal.format;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.cairn.core.internal.bytes.LittleEndian;
import java.lang.foreign.ValueLayout;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;

/**
 * A time as Go marshals it, behind its length. Unlike the rest of the file it is big-endian.
 *
 * <pre>
 * 0        1         2                      10            14               16
 * +--------+---------+----------------------+-------------+----------------+- - - - - - - - - - - - -+
 * | length | version | seconds since year 1 | nanoseconds | offset minutes | offset seconds, in v. 2 |
 * +--------+---------+----------------------+-------------+----------------+- - - - - - - - - - - - -+
 * </pre>
 */
public final class TimeBlob {
    static final int MIN_BYTES = 16;
    static final int MAX_BYTES = 17;

    private static final int VERSION = 1;
    private static final int SECONDS = 2;
    private static final int NANOS = 10;
    private static final int OFFSET_MINUTES = 14;
    private static final int OFFSET_SECONDS = 16;

    private static final long UNIX_EPOCH_SECONDS = 62_135_596_800L;
    private static final int UTC_MINUTES = -1;
    private static final int MAX_OFFSET_SECONDS = 18 * 3600;

    /** The furthest time from 1970 that is stored: about 950 million years, a little short of where java.time ends. */
    private static final long MAX_SECONDS = 30_000_000_000_000_000L;

    private static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(BIG_ENDIAN);
    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(BIG_ENDIAN);
    private static final ValueLayout.OfShort SHORT = ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(BIG_ENDIAN);

    private TimeBlob() {}

    /** The nearest time that a snapshot can hold. Some file systems store any 64-bit number of seconds. */
    public static long clamp(long epochSeconds) {
        return Math.clamp(epochSeconds, -MAX_SECONDS, MAX_SECONDS);
    }

    /** Returns where the blob ends. */
    static int put(byte[] out, int at, long epochSeconds, int nanos, int offsetSeconds) {
        // Go uses -1 minutes to mean UTC, so a time whose offset has those minutes is written as UTC.
        int offset = offsetSeconds / 60 == UTC_MINUTES ? 0 : offsetSeconds;
        boolean wholeMinutes = offset % 60 == 0;
        int sizeBytes = wholeMinutes ? MIN_BYTES : MAX_BYTES;
        out[at] = (byte) (sizeBytes - 1);
        out[at + VERSION] = (byte) (wholeMinutes ? 1 : 2);
        LittleEndian.putLong(out, at + SECONDS, Long.reverseBytes(clamp(epochSeconds) + UNIX_EPOCH_SECONDS));
        LittleEndian.putInt(out, at + NANOS, Integer.reverseBytes(nanos));
        LittleEndian.putShort(out, at + OFFSET_MINUTES, Short.reverseBytes((short) (offset / 60)));
        if (!wholeMinutes) {
            out[at + OFFSET_SECONDS] = (byte) (offset % 60);
        }
        return at + sizeBytes;
    }

    /** Where the blob at {@code at} ends. At least {@link #MAX_BYTES} must be readable from there. */
    public static long end(MappedFile file, long at) throws FormatException {
        int length = file.u8(at);
        int version = file.u8(at + VERSION);
        if ((version != 1 && version != 2) || length != MIN_BYTES - 2 + version) {
            throw file.damaged(at, "expected a time, found version " + version + " in " + length + " bytes");
        }
        return at + 1 + length;
    }

    public static long epochSeconds(MappedFile file, long at) throws FormatException {
        long seconds = file.bytes().get(LONG, at + SECONDS) - UNIX_EPOCH_SECONDS;
        if (seconds != clamp(seconds)) {
            throw file.damaged(at + SECONDS, "expected a time, found " + seconds + " seconds since 1970");
        }
        return seconds;
    }

    public static int nanos(MappedFile file, long at) throws FormatException {
        int nanos = file.bytes().get(INT, at + NANOS);
        if (nanos < 0 || nanos > 999_999_999) {
            throw file.damaged(at + NANOS, "expected less than a second, found " + nanos + " ns");
        }
        return nanos;
    }

    public static int offsetSeconds(MappedFile file, long at) throws FormatException {
        int minutes = file.bytes().get(SHORT, at + OFFSET_MINUTES);
        int extra = end(file, at) - at == MAX_BYTES ? (byte) file.u8(at + OFFSET_SECONDS) : 0;
        int seconds = minutes == UTC_MINUTES && extra == 0 ? 0 : minutes * 60 + extra;
        if (Math.abs(seconds) > MAX_OFFSET_SECONDS) {
            throw file.damaged(at + OFFSET_MINUTES, "expected a zone within 18 hours of UTC, found " + seconds + " s");
        }
        return seconds;
    }

    public static OffsetDateTime read(MappedFile file, long at) throws FormatException {
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(offsetSeconds(file, at));
        return OffsetDateTime.of(LocalDateTime.ofEpochSecond(epochSeconds(file, at), nanos(file, at), offset), offset);
    }
}
