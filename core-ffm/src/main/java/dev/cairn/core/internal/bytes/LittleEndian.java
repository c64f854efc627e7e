package dev.cairn.core.internal.bytes;

/**
 * Little-endian numbers in byte arrays, for loops that are often over before the JIT has finished with them.
 *
 * <p>A {@code ByteBuffer} or a {@code VarHandle} is just as fast once it is fully compiled. Until then each access runs
 * through about ten methods, all of which the JIT has to compile too.
 */
public final class LittleEndian {
    private LittleEndian() {}

    public static int getInt(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8 | (bytes[at + 2] & 0xFF) << 16 | bytes[at + 3] << 24;
    }

    public static long getLong(byte[] bytes, int at) {
        return (getInt(bytes, at) & 0xFFFF_FFFFL) | (long) getInt(bytes, at + Integer.BYTES) << 32;
    }

    public static int getUnsignedShort(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
    }

    public static void putShort(byte[] bytes, int at, short value) {
        bytes[at] = (byte) value;
        bytes[at + 1] = (byte) (value >> 8);
    }

    public static void putInt(byte[] bytes, int at, int value) {
        bytes[at] = (byte) value;
        bytes[at + 1] = (byte) (value >> 8);
        bytes[at + 2] = (byte) (value >> 16);
        bytes[at + 3] = (byte) (value >> 24);
    }

    public static void putLong(byte[] bytes, int at, long value) {
        putInt(bytes, at, (int) value);
        putInt(bytes, at + Integer.BYTES, (int) (value >> 32));
    }
}
