package dev.cairn.dbfile.internal.sort;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** A growing list of {@code long}, off the heap, for one thread. */
@SuppressWarnings("MustBeClosedChecker") // The list owns its arena.
public final class LongList implements AutoCloseable {
    private static final ValueLayout.OfLong VALUE = JAVA_LONG.withOrder(ByteOrder.LITTLE_ENDIAN);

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
            growTo(2 * values.byteSize());
        }
        set(size++, value);
    }

    public void addAll(long[] more, int count) {
        if ((size + count) * Long.BYTES > values.byteSize()) {
            reserve(Math.max(count, size));
        }
        setAll(size, more, count);
        size += count;
    }

    /** Makes room for this many more values at once, which spares the copies of growing by steps. */
    public void reserve(long count) {
        long neededBytes = (size + count) * Long.BYTES;
        if (neededBytes > values.byteSize()) {
            growTo(neededBytes);
        }
    }

    private void growTo(long sizeBytes) {
        Arena larger = Arena.ofConfined();
        values = TableMemory.allocate(larger, sizeBytes).copyFrom(values);
        arena.close();
        arena = larger;
    }

    public long get(long at) {
        return values.getAtIndex(VALUE, at);
    }

    public void set(long at, long value) {
        values.setAtIndex(VALUE, at, value);
    }

    void copyTo(long at, long[] into, int offset, int count) {
        MemorySegment.copy(values, VALUE, at * Long.BYTES, into, offset, count);
    }

    /** Overwrites the values from {@code at} on with the first {@code count} of an array. */
    void setAll(long at, long[] replacements, int count) {
        MemorySegment.copy(replacements, 0, values, VALUE, at * Long.BYTES, count);
    }

    /** The values from {@code at} on, as bytes. */
    byte[] littleEndianBytes(long at, int length) {
        byte[] bytes = new byte[length];
        MemorySegment.copy(values, JAVA_BYTE, at * Long.BYTES, bytes, 0, length);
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
