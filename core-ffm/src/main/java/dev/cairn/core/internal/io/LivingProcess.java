package dev.cairn.core.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A process that is running or stopped. On Linux this reads {@code /proc}, because {@link ProcessHandle} counts a
 * zombie as alive, and gives start times that move when the clock is set.
 *
 * @param start when it started, in a form that is only good for comparing
 */
record LivingProcess(long pid, String start) {
    private static final boolean IS_LINUX = "Linux".equals(System.getProperty("os.name"));

    // Fields of /proc/PID/stat, counted from the one after the command's name.
    private static final int STATE_FIELD = 0;
    private static final int START_TICKS_FIELD = 19;

    static LivingProcess current() {
        LivingProcess self = IS_LINUX ? fromProc("self") : fromHandle(ProcessHandle.current());
        return self != null ? self : new LivingProcess(ProcessHandle.current().pid(), "unknown");
    }

    /** Returns null if the process has ended, or cannot be seen from this one. */
    static @Nullable LivingProcess find(long pid) {
        if (IS_LINUX) {
            return fromProc(Long.toString(pid));
        }
        Optional<ProcessHandle> handle = ProcessHandle.of(pid);
        return handle.isPresent() ? fromHandle(handle.get()) : null;
    }

    private static @Nullable LivingProcess fromHandle(ProcessHandle handle) {
        Optional<Instant> start = handle.info().startInstant();
        return start.isPresent() ? new LivingProcess(handle.pid(), start.get().toString()) : null;
    }

    private static @Nullable LivingProcess fromProc(String process) {
        try {
            String stat = read("/proc/" + process + "/stat");
            // The command's name is in parentheses, and may itself hold those and spaces.
            String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", -1);
            if (fields.length <= START_TICKS_FIELD || "ZXx".contains(fields[STATE_FIELD])) {
                return null;
            }
            // Ticks count from the boot, and after a reboot a service can get the same PID at the same tick.
            String boot = read("/proc/sys/kernel/random/boot_id").strip();
            long pid = Long.parseLong(stat, 0, stat.indexOf(' '), 10);
            return new LivingProcess(pid, fields[START_TICKS_FIELD] + "@" + boot);
        } catch (IOException goneOrHidden) {
            return null;
        }
    }

    /** Uses a stream, since a channel would fail in an interrupted thread. */
    private static String read(String file) throws IOException {
        try (InputStream in = new FileInputStream(file)) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }
}
