package dev.cairn.core.internal.memory;

import dev.cairn.core.internal.tree.DirectoryReader;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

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
                ? allocateHugePages(arena, sizeBytes)
                : arena.allocate(sizeBytes, CACHE_LINE_BYTES);
    }

    /** An arena zeroes what it allocates, and advice given after that comes too late. So this maps its own. */
    @SuppressWarnings("restricted")
    private static MemorySegment allocateHugePages(Arena arena, long sizeBytes) {
        long mappedBytes = sizeBytes + HUGE_PAGE_BYTES;
        long base = LinuxMemory.mapAnonymous(mappedBytes);
        if (base == LinuxMemory.MAP_FAILED) {
            throw new OutOfMemoryError("cannot allocate " + sizeBytes + " bytes off the heap");
        }
        long start = (base + HUGE_PAGE_BYTES - 1) & -HUGE_PAGE_BYTES;
        LinuxMemory.advise(start, sizeBytes, LinuxMemory.MADV_HUGEPAGE);
        try {
            return MemorySegment.ofAddress(start)
                    .reinterpret(sizeBytes, arena, _ -> LinuxMemory.unmap(base, mappedBytes));
        } catch (RuntimeException arenaUnusable) {
            LinuxMemory.unmap(base, mappedBytes);
            throw arenaUnusable;
        }
    }
}
