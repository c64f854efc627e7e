package dev.cairn.core.internal.memory;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** Linux's calls on mappings. The class must not be loaded without native access. */
@SuppressWarnings("restricted")
final class LinuxMemory {
    static final long MAP_FAILED = -1;
    static final int MADV_RANDOM = 1;
    static final int MADV_HUGEPAGE = 14;

    private static final int PROT_READ_WRITE = 0x3;
    private static final int MAP_PRIVATE_ANONYMOUS = 0x22;

    // All three take their arguments in registers, so one signature serves, and links once.
    private static final MethodHandle CALL = Linker.nativeLinker()
            .downcallHandle(
                    FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));

    private LinuxMemory() {}

    /** Returns the address of fresh zeros, or {@link #MAP_FAILED}. */
    static long mapAnonymous(long sizeBytes) {
        return call("mmap", 0, sizeBytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1);
    }

    /** A kernel may refuse advice, and the memory then works as before. */
    static void advise(long address, long sizeBytes, int advice) {
        call("madvise", address, sizeBytes, advice, 0, 0);
    }

    static void unmap(long address, long sizeBytes) {
        call("munmap", address, sizeBytes, 0, 0, 0);
    }

    private static long call(String function, long a, long b, long c, long d, long e) {
        MemorySegment address = Linker.nativeLinker().defaultLookup().findOrThrow(function);
        try {
            return (long) CALL.invokeExact(address, a, b, c, d, e, 0L);
        } catch (RuntimeException | Error failure) {
            throw failure;
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }
}
