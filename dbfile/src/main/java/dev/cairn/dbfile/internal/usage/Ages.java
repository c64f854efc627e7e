package dev.cairn.dbfile.internal.usage;

import java.util.List;

/** The spans of age that files are grouped by. A month has 30 days, and a year 365. */
public final class Ages {
    public static final List<String> NAMES = List.of(
            "in the future",
            "under a day",
            "a day to a week",
            "a week to a month",
            "1 to 6 months",
            "6 to 12 months",
            "1 to 2 years",
            "2 to 5 years",
            "5 to 10 years",
            "over 10 years");

    private static final long DAY = 86_400;
    private static final long YEAR = 365 * DAY;

    /** Where each later span begins. A file may change during the scan, so the future begins a day ahead. */
    private static final long[] START_SECONDS = {
        -DAY, DAY, 7 * DAY, 30 * DAY, 180 * DAY, YEAR, 2 * YEAR, 5 * YEAR, 10 * YEAR
    };

    private Ages() {}

    /** The position of an age's span in {@link #NAMES}. */
    static int numberOf(long ageSeconds) {
        int number = 0;
        for (long start : START_SECONDS) {
            number += ageSeconds >= start ? 1 : 0;
        }
        return number;
    }
}
