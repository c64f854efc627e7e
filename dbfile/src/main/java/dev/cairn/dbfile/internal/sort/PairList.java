package dev.cairn.dbfile.internal.sort;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A growing list of pairs of {@code long}, off the heap, for one thread. */
@SuppressWarnings("MustBeClosedChecker") // The list owns its arena.
public final class PairList implements AutoCloseable {
    private static final int PAIR_BYTES = 16;

    private Arena arena;
    private MemorySegment pairs;
    private long size;

    public PairList() {
        this(256);
    }

    public PairList(long expectedSize) {
        arena = Arena.ofConfined();
        pairs = arena.allocate(Math.max(1, expectedSize) * PAIR_BYTES, PAIR_BYTES);
    }

    public long size() {
        return size;
    }

    public void add(long key, long value) {
        if (size * PAIR_BYTES == pairs.byteSize()) {
            grow();
        }
        set(size++, key, value);
    }

    private void grow() {
        Arena larger = Arena.ofConfined();
        pairs = larger.allocate(2 * pairs.byteSize(), PAIR_BYTES).copyFrom(pairs);
        arena.close();
        arena = larger;
    }

    public long key(long at) {
        return pairs.getAtIndex(JAVA_LONG, 2 * at);
    }

    public long value(long at) {
        return pairs.getAtIndex(JAVA_LONG, 2 * at + 1);
    }

    public void setKey(long at, long key) {
        pairs.setAtIndex(JAVA_LONG, 2 * at, key);
    }

    public void set(long at, long key, long value) {
        setKey(at, key);
        pairs.setAtIndex(JAVA_LONG, 2 * at + 1, value);
    }

    /** Drops the pairs from {@code newSize} on. */
    public void truncate(long newSize) {
        size = Math.min(size, newSize);
    }

    @Override
    public void close() {
        arena.close();
    }
}
