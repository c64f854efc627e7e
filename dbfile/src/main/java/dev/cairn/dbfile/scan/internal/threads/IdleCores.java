package dev.cairn.dbfile.scan.internal.threads;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/**
 * Tells whether the process has left cores idle, and so waits for the disk. A disk's rotational flag would not tell,
 * since virtual disks set it whatever they are made of. For one thread.
 */
final class IdleCores {
    private static final long WINDOW_NANOS = 50_000_000;
    private static final double BUSY_SHARE = 0.75;

    /** Linux reports processor time in hundredths of a second, whatever the kernel's own tick rate is. */
    private static final long NANOS_PER_TICK = 10_000_000;

    /** Where the user time is among the fields that follow the program's name. The system time comes next. */
    private static final int USER_TIME_FIELD = 11;

    private static final long UNKNOWN = -1;

    private long windowStart = System.nanoTime();
    private long usedAtWindowStart = UNKNOWN;

    /** Cheap to call often. It is true at most once in each window, and only on Linux. */
    boolean wereIdle() {
        long now = System.nanoTime();
        long elapsed = now - windowStart;
        if (elapsed < WINDOW_NANOS) {
            return false;
        }
        long usedBefore = usedAtWindowStart;
        long used = processorNanos();
        windowStart = now;
        usedAtWindowStart = used;
        return usedBefore != UNKNOWN
                && used != UNKNOWN
                && used - usedBefore
                        < BUSY_SHARE * elapsed * Runtime.getRuntime().availableProcessors();
    }

    private static long processorNanos() {
        try (InputStream in = new FileInputStream("/proc/self/stat")) {
            String line = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
            // The name is in brackets, and may itself have spaces and brackets.
            String[] fields = line.substring(line.lastIndexOf(") ") + 2).split(" ", -1);
            return (Long.parseLong(fields[USER_TIME_FIELD]) + Long.parseLong(fields[USER_TIME_FIELD + 1]))
                    * NANOS_PER_TICK;
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException notLinux) {
            return UNKNOWN;
        }
    }
}
