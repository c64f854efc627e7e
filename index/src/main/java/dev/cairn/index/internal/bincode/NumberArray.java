package dev.cairn.index.internal.bincode;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The arrays whose elements are copied in bulk. {@link #put} and {@link #get} do not move the buffer's position. */
enum NumberArray {
    BYTES(byte.class, Byte.BYTES),
    SHORTS(short.class, Short.BYTES),
    INTS(int.class, Integer.BYTES),
    LONGS(long.class, Long.BYTES),
    FLOATS(float.class, Float.BYTES),
    DOUBLES(double.class, Double.BYTES);

    final Class<?> element;
    final int widthBytes;

    NumberArray(Class<?> element, int widthBytes) {
        this.element = element;
        this.widthBytes = widthBytes;
    }

    static @Nullable NumberArray of(Class<?> element) {
        for (NumberArray kind : values()) {
            if (kind.element == element) {
                return kind;
            }
        }
        return null;
    }

    void put(ByteBuffer to, Object array, int start, int count) {
        switch (this) {
            case BYTES -> to.put(to.position(), (byte[]) array, start, count);
            case SHORTS -> to.asShortBuffer().put((short[]) array, start, count);
            case INTS -> to.asIntBuffer().put((int[]) array, start, count);
            case LONGS -> to.asLongBuffer().put((long[]) array, start, count);
            case FLOATS -> to.asFloatBuffer().put((float[]) array, start, count);
            case DOUBLES -> to.asDoubleBuffer().put((double[]) array, start, count);
        }
    }

    void get(ByteBuffer from, Object array, int start, int count) {
        switch (this) {
            case BYTES -> from.get(from.position(), (byte[]) array, start, count);
            case SHORTS -> from.asShortBuffer().get((short[]) array, start, count);
            case INTS -> from.asIntBuffer().get((int[]) array, start, count);
            case LONGS -> from.asLongBuffer().get((long[]) array, start, count);
            case FLOATS -> from.asFloatBuffer().get((float[]) array, start, count);
            case DOUBLES -> from.asDoubleBuffer().get((double[]) array, start, count);
        }
    }
}
