package dev.cairn.dbfile.internal.print;

import java.time.LocalDate;

/** Writes times as Go's {@code RFC3339Nano} does: in their own offset, without trailing zeros. */
final class Rfc3339 {
    private static final int SECONDS_PER_DAY = 86_400;

    private Rfc3339() {}

    static void put(TextOutput out, long epochSeconds, int nanos, int offsetSeconds) {
        // RFC 3339 has no seconds in an offset. The local time leaves them out too, so the instant stays right.
        int offsetMinutes = offsetSeconds / 60;
        long local = epochSeconds + offsetMinutes * 60L;
        LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(local, SECONDS_PER_DAY));
        int second = Math.floorMod(local, SECONDS_PER_DAY);
        if (date.getYear() < 0) {
            out.put('-');
        }
        out.decimal(Math.abs(date.getYear()), 4);
        twoDigits(out, '-', date.getMonthValue());
        twoDigits(out, '-', date.getDayOfMonth());
        twoDigits(out, 'T', second / 3600);
        twoDigits(out, ':', second / 60 % 60);
        twoDigits(out, ':', second % 60);
        putFraction(out, nanos);
        if (offsetMinutes == 0) {
            out.put('Z');
        } else {
            twoDigits(out, offsetMinutes < 0 ? '-' : '+', Math.abs(offsetMinutes) / 60);
            twoDigits(out, ':', Math.abs(offsetMinutes) % 60);
        }
    }

    private static void putFraction(TextOutput out, int nanos) {
        if (nanos != 0) {
            int fraction = nanos;
            int width = 9;
            for (; fraction % 10 == 0; fraction /= 10) {
                width--;
            }
            out.put('.').decimal(fraction, width);
        }
    }

    private static void twoDigits(TextOutput out, char before, int value) {
        out.put(before).put('0' + value / 10).put('0' + value % 10);
    }
}
