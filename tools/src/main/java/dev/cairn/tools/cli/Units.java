package dev.cairn.tools.cli;

import java.util.List;

/** Formats sizes, durations and counts for people to read. */
public final class Units {
    private static final List<String> SIZE_UNITS = List.of("B", "kB", "MB", "GB", "TB", "PB", "EB");

    private Units() {}

    /** The nearest SI size that has one decimal below 10, and none from there on. */
    public static String nearestSize(long bytes) {
        int unit = 0;
        double value = (double) bytes;
        for (; value >= 999.5; value /= 1000) {
            unit++;
        }
        long tenths = Math.round(value * 10);
        String number = unit > 0 && tenths < 100 ? tenths / 10 + "." + tenths % 10 : Long.toString(Math.round(value));
        return number + " " + SIZE_UNITS.get(unit);
    }

    /** An SI size as ajfs prints it: rounded to one decimal, which is shown only below 10. */
    public static String size(long bytes) {
        if (bytes < 10) {
            return bytes + " B";
        }
        int unit = 0;
        long scale = 1;
        for (; bytes / scale >= 1000; scale *= 1000) {
            unit++;
        }
        long tenths = (long) Math.floor((double) bytes / scale * 10 + 0.5);
        // Rounding a second time, half to even, is what ajfs does.
        String number = tenths < 100 ? tenths / 10 + "." + tenths % 10 : Long.toString((long) Math.rint(tenths / 10.0));
        return number + " " + SIZE_UNITS.get(unit);
    }

    public static String duration(long nanos) {
        long tenths = (nanos + 50_000_000) / 100_000_000;
        long seconds = tenths / 10;
        if (seconds < 60) {
            return seconds + "." + tenths % 10 + " s";
        }
        return seconds < 3600
                ? seconds / 60 + " min " + seconds % 60 + " s"
                : seconds / 3600 + " h " + seconds / 60 % 60 + " min";
    }

    public static String count(long count, String one, String many) {
        return count + " " + (count == 1 ? one : many);
    }
}
