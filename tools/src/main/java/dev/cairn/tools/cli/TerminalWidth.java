package dev.cairn.tools.cli;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Asks the terminal on stderr how wide it is. The call is linked when progress is first drawn, and not before. */
final class TerminalWidth {
    static final int UNKNOWN = 0;

    private static final int STDERR = 2;
    private static final long TIOCGWINSZ = "Linux".equals(System.getProperty("os.name")) ? 0x5413 : 0x40087468;

    // struct winsize has four unsigned shorts: rows, columns, and the size in pixels.
    private static final int WINSIZE_FIELDS = 4;
    private static final int COLUMNS_FIELD = 1;

    private static final @Nullable MethodHandle IOCTL = link();

    private TerminalWidth() {}

    /** The width at this moment, or {@link #UNKNOWN}, which is also what a serial line reports. */
    static int columns() {
        if (IOCTL == null) {
            return UNKNOWN;
        }
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment size = arena.allocate(JAVA_SHORT, WINSIZE_FIELDS);
            int result = (int) IOCTL.invokeExact(STDERR, TIOCGWINSZ, size);
            return result == 0 ? Short.toUnsignedInt(size.getAtIndex(JAVA_SHORT, COLUMNS_FIELD)) : UNKNOWN;
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }

    @SuppressWarnings("restricted")
    private static @Nullable MethodHandle link() {
        try {
            Linker linker = Linker.nativeLinker();
            MemorySegment ioctl = linker.defaultLookup().find("ioctl").orElse(null);
            FunctionDescriptor signature = FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, ADDRESS);
            return ioctl == null ? null : linker.downcallHandle(ioctl, signature, Linker.Option.firstVariadicArg(2));
        } catch (UnsupportedOperationException | IllegalCallerException noNativeAccess) {
            return null;
        }
    }
}
