package dev.cairn.core.internal.memory;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.tree.DirectoryReader;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * Allocates zeroed memory that will be read at random. On Linux it asks for huge pages, which take a five-hundredth of
 * the faults to fill, and spare most reads a walk of the page tables.
 */
public final class TableMemory {
    /** From this size on, an allocation gets huge pages. */
    public static final int LARGE_BYTES = 4 << 20;

    private static final long HUGE_PAGE_BYTES = 2 << 20;
    private static final int CACHE_LINE_BYTES = 64;

    private TableMemory() {}

    /** Memory aligned to a cache line, which is freed when the arena closes. */
    public static MemorySegment allocate(Arena arena, long sizeBytes) {
        return sizeBytes >= LARGE_BYTES && DirectoryReader.isNativeAvailable()
                ? Linux.allocate(arena, sizeBytes)
                : arena.allocate(sizeBytes, CACHE_LINE_BYTES);
    }

    /** An arena zeroes what it allocates, and advice given after that comes too late. So this maps its own. */
    @SuppressWarnings("restricted")
    private static final class Linux {
        private static final int PROT_READ_WRITE = 0x3;
        private static final int MAP_PRIVATE_ANONYMOUS = 0x22;
        private static final int MADV_HUGEPAGE = 14;
        private static final long MAP_FAILED = -1;

        // All three take their arguments in registers, so one signature serves, and links once.
        private static final MethodHandle CALL = Linker.nativeLinker()
                .downcallHandle(FunctionDescriptor.of(
                        JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));

        static MemorySegment allocate(Arena arena, long sizeBytes) {
            long mappedBytes = sizeBytes + HUGE_PAGE_BYTES;
            long base = call("mmap", 0, mappedBytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1);
            if (base == MAP_FAILED) {
                throw new OutOfMemoryError("cannot allocate " + sizeBytes + " bytes off the heap");
            }
            long start = (base + HUGE_PAGE_BYTES - 1) & -HUGE_PAGE_BYTES;
            // A kernel without huge pages refuses, and the memory is as good as any.
            call("madvise", start, sizeBytes, MADV_HUGEPAGE, 0, 0);
            try {
                return MemorySegment.ofAddress(start).reinterpret(sizeBytes, arena, _ -> unmap(base, mappedBytes));
            } catch (RuntimeException arenaUnusable) {
                unmap(base, mappedBytes);
                throw arenaUnusable;
            }
        }

        private static void unmap(long base, long sizeBytes) {
            call("munmap", base, sizeBytes, 0, 0, 0);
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
}
