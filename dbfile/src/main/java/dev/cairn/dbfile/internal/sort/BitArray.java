package dev.cairn.dbfile.internal.sort;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/** A fixed number of bits, clear at first, off the heap, for one thread unless it is {@link #shared}. */
@SuppressWarnings("MustBeClosedChecker") // The array owns its arena.
public final class BitArray implements AutoCloseable {
    private static final VarHandle WORD = JAVA_LONG.varHandle();

    private final Arena arena;
    private final MemorySegment words;

    public BitArray(long size) {
        this(size, Arena.ofConfined());
    }

    private BitArray(long size, Arena arena) {
        this.arena = arena;
        this.words = TableMemory.allocate(arena, Math.ceilDiv(size, Long.SIZE) * Long.BYTES);
    }

    /** An array that any thread may use. Threads that write at the same time must use {@link #setAtomically}. */
    public static BitArray shared(long size) {
        return new BitArray(size, Arena.ofShared());
    }

    /** Sets the first {@code count} bits of a list. Neighbours that share a word take one atomic write together. */
    public void setAtomically(long[] bits, int count) {
        long mask = 0;
        for (int i = 0; i < count; i++) {
            mask |= 1L << bits[i];
            if (i + 1 == count || bits[i + 1] >>> 6 != bits[i] >>> 6) {
                var _ = (long) WORD.getAndBitwiseOr(words, (bits[i] >>> 6) * Long.BYTES, mask);
                mask = 0;
            }
        }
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

    /** The number of bits that are set. */
    public long count() {
        long count = 0;
        for (long at = 0; at < words.byteSize(); at += Long.BYTES) {
            count += Long.bitCount(words.get(JAVA_LONG, at));
        }
        return count;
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

    /** Lists the set bits from {@code from} up to {@code to}, numbered from {@code origin}, and returns their count. */
    public int listSet(long from, long to, long origin, long[] into) {
        int count = 0;
        for (long at = from; (at = next(at, to)) < to; at++) {
            into[count++] = at - origin;
        }
        return count;
    }

    @Override
    public void close() {
        arena.close();
    }
}
