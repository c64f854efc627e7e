package dev.cairn.dbfile.internal.sort;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A fixed number of bits, clear at first, off the heap, for one thread. */
@SuppressWarnings("MustBeClosedChecker") // The array owns its arena.
public final class BitArray implements AutoCloseable {
    private final Arena arena = Arena.ofConfined();
    private final MemorySegment words;

    public BitArray(long size) {
        words = TableMemory.allocate(arena, Math.ceilDiv(size, Long.SIZE) * Long.BYTES);
    }

    public void set(long bit) {
        words.setAtIndex(JAVA_LONG, bit >>> 6, words.getAtIndex(JAVA_LONG, bit >>> 6) | 1L << bit);
    }

    public boolean get(long bit) {
        return bit(bit) != 0;
    }

    /** The bit as 0 or 1. */
    public long bit(long bit) {
        return (words.getAtIndex(JAVA_LONG, bit >>> 6) >>> bit) & 1;
    }

    public void clear() {
        words.fill((byte) 0);
    }

    /** The first bit that is set from {@code from} up to {@code to}, or else {@code to}. */
    public long next(long from, long to) {
        for (long at = from; at < to; at = (at | 63) + 1) {
            long rest = words.getAtIndex(JAVA_LONG, at >>> 6) >>> at;
            if (rest != 0) {
                return Math.min(at + Long.numberOfTrailingZeros(rest), to);
            }
        }
        return to;
    }

    @Override
    public void close() {
        arena.close();
    }
}
