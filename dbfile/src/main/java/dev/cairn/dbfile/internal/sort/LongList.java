package dev.cairn.dbfile.internal.sort;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A growing list of {@code long}, off the heap, for one thread. */
@SuppressWarnings("MustBeClosedChecker") // The list owns its arena.
public final class LongList implements AutoCloseable {
    private Arena arena = Arena.ofConfined();
    private MemorySegment values;
    private long size;

    public LongList(long expectedSize) {
        values = TableMemory.allocate(arena, Math.max(16, expectedSize) * Long.BYTES);
    }

    public long size() {
        return size;
    }

    public void add(long value) {
        if (size * Long.BYTES == values.byteSize()) {
            grow();
        }
        set(size++, value);
    }

    private void grow() {
        Arena larger = Arena.ofConfined();
        values = TableMemory.allocate(larger, 2 * values.byteSize()).copyFrom(values);
        arena.close();
        arena = larger;
    }

    public long get(long at) {
        return values.getAtIndex(JAVA_LONG, at);
    }

    public void set(long at, long value) {
        values.setAtIndex(JAVA_LONG, at, value);
    }

    /** The values from {@code at} on, as bytes. */
    public byte[] littleEndianBytes(long at, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) (get(at + i / Long.BYTES) >>> (i * Byte.SIZE));
        }
        return bytes;
    }

    /** Drops the values from {@code newSize} on. */
    public void truncate(long newSize) {
        size = Math.min(size, newSize);
    }

    @Override
    public void close() {
        arena.close();
    }
}
