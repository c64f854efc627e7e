package dev.cairn.dbfile.internal.format;

import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;

/**
 * Keeps a few small reads from costing megabytes. When a mapped page is not in memory, the kernel reads far around it,
 * in the hope of a sequential reader. Asking for the page beforehand makes it read that page alone.
 *
 * <p>Asking takes a system call, and a long series of reads does gain from reading ahead, so only the first few reads
 * are <i>announced</i> in this way. Safe for many threads.
 */
public final class SparseReads {
    private static final int ANNOUNCED_READS = 512;

    /** Threads may lose each other's counts, which only lets a few more reads be announced. */
    private int remaining = ANNOUNCED_READS;

    /** Whether reads are still announced. */
    public boolean isActive() {
        return remaining > 0;
    }

    /** Announces a read, if it is one of the first. */
    public void announce(MemorySegment mapping, long at, long length) {
        if (remaining > 0) {
            remaining--;
            fetch(mapping, at, length);
        }
    }

    /** Reads from the disk whatever part of a range lies within a mapping, and nothing around it. */
    public static void fetch(MemorySegment mapping, long at, long length) {
        if (mapping.isMapped() && at >= 0 && at < mapping.byteSize() && length > 0) {
            try {
                mapping.asSlice(at, Math.min(length, mapping.byteSize() - at)).load();
            } catch (UncheckedIOException adviceRefused) {
                // The read that follows fetches the page anyway.
            }
        }
    }
}
