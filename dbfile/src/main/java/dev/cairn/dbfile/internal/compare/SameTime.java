package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.SnapshotFormatException;

/**
 * Decides whether a file still has its recorded time, as far as the place where it is kept can say. There is no margin:
 * a time counts only if it is exactly what some copy would make of the recorded one.
 */
public final class SameTime {
    private static final long SECOND = 1_000_000_000;
    private static final long HOUR_SECONDS = 3600;

    /** From NTFS to FAT, in nanoseconds. */
    private static final long[] RESOLUTIONS = {
        100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, SECOND, 2 * SECOND
    };

    /** A time that is a multiple of this may come from a coarse clock itself. */
    private static final long COARSE = 10_000_000;

    private SameTime() {}

    public static boolean of(EntryCursor recorded, EntryCursor found) throws SnapshotFormatException {
        return of(recorded.modifiedSeconds(), recorded.modifiedNanos(), found.modifiedSeconds(), found.modifiedNanos());
    }

    public static boolean of(long recordedSeconds, int recordedNanos, long foundSeconds, int foundNanos) {
        // FAT keeps local time, so a change of the clocks moves every file by an hour.
        return isCopyOf(recordedSeconds, recordedNanos, foundSeconds, foundNanos)
                || isCopyOf(recordedSeconds, recordedNanos, foundSeconds - HOUR_SECONDS, foundNanos)
                || isCopyOf(recordedSeconds, recordedNanos, foundSeconds + HOUR_SECONDS, foundNanos);
    }

    private static boolean isCopyOf(long recordedSeconds, int recordedNanos, long foundSeconds, int foundNanos) {
        if (Math.abs(foundSeconds - recordedSeconds) > 2) {
            return false;
        }
        // Both are counted from the even second before the recorded time, which is a multiple of every resolution.
        long base = recordedSeconds & -2;
        long recorded = (recordedSeconds - base) * SECOND + recordedNanos;
        long found = (foundSeconds - base) * SECOND + foundNanos;
        // Windows rounds up. But on a coarse clock the next tick is also the time of the next edit.
        boolean mayRoundUp = recordedNanos % COARSE != 0;
        for (long resolution : RESOLUTIONS) {
            long down = recorded - recorded % resolution;
            if (found == down || (mayRoundUp && down != recorded && found == down + resolution)) {
                return true;
            }
        }
        return found == recorded;
    }
}
