package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.SnapshotFormatException;

/**
 * Decides whether a file still has its recorded time, allowing for file systems that store times more coarsely. There
 * is no margin: the time must be exactly what copying the file to some file system would make of the recorded one.
 */
public final class SameTime {
    private static final long SECOND = 1_000_000_000;
    private static final long HOUR_SECONDS = 3600;

    /** The resolutions of file systems' times in nanoseconds, from that of NTFS to that of FAT. */
    private static final long[] RESOLUTIONS = {
        100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, SECOND, 2 * SECOND
    };

    /** A recorded time that is a multiple of this many nanoseconds may itself come from a coarse file system. */
    private static final long COARSE = 10_000_000;

    private SameTime() {}

    /** Whether two entries have the very same instant, whatever zones it was stored in. */
    public static boolean isExact(EntryCursor a, EntryCursor b) throws SnapshotFormatException {
        return a.modifiedSeconds() == b.modifiedSeconds() && a.modifiedNanos() == b.modifiedNanos();
    }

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
        // Both times count from the even second before the recorded one, a multiple of every resolution.
        long base = recordedSeconds & -2;
        long recorded = (recordedSeconds - base) * SECOND + recordedNanos;
        long found = (foundSeconds - base) * SECOND + foundNanos;
        // Windows rounds up when it copies. But a real edit could have moved an already coarse time to the next tick.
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
