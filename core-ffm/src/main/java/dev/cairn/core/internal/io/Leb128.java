package dev.cairn.core.internal.io;

import java.nio.ByteBuffer;

/**
 * Unsigned LEB128, in which snapshots and object metadata both give their lengths. Each byte holds seven bits of the
 * number, lowest first, and has its top bit set if another byte follows. No length of ours needs more than three bytes.
 *
 * <p>The decoder takes the upcoming bytes as one little-endian word. That lets it serve arrays and mappings alike, with
 * no indirect call on the path that reads every entry of a snapshot.
 */
public final class Leb128 {
    public static final int MAX_BYTES = 3;

    /** What {@link #sizeBytes} gives for a number that runs past {@link #MAX_BYTES}. */
    public static final int TOO_LONG = MAX_BYTES + 1;

    private static final int MORE = 0x80;

    private Leb128() {}

    /** How many bytes of the word belong to the number that it begins with, or {@link #TOO_LONG}. */
    public static int sizeBytes(int word) {
        if ((word & MORE) == 0) {
            return 1;
        }
        if ((word & MORE << 8) == 0) {
            return 2;
        }
        return (word & MORE << 16) == 0 ? 3 : TOO_LONG;
    }

    /** The number that a word begins with. It means nothing if the number is {@link #TOO_LONG}. */
    public static int value(int word) {
        int bits = (word & 0x7F) | (word >>> 1 & 0x7F << 7) | (word >>> 2 & 0x7F << 14);
        return bits & ((1 << (7 * sizeBytes(word))) - 1);
    }

    /** The word at a position of an array. Bytes from {@code limit} on read as zero. */
    public static int wordAt(byte[] bytes, int at, int limit) {
        int word = 0;
        for (int i = 0; i < MAX_BYTES && at + i < limit; i++) {
            word |= (bytes[at + i] & 0xFF) << (8 * i);
        }
        return word;
    }

    /** Reads from a heap buffer a number that we wrote ourselves, or have already checked. */
    public static int get(ByteBuffer in) {
        int word = wordAt(in.array(), in.arrayOffset() + in.position(), in.arrayOffset() + in.limit());
        in.position(in.position() + sizeBytes(word));
        return value(word);
    }

    /** How many bytes {@link #put} writes for a number. */
    public static int encodedBytes(int value) {
        return Math.max(1, Math.ceilDiv(Integer.SIZE - Integer.numberOfLeadingZeros(value), 7));
    }

    /** Writes a number in as few bytes as it needs, and returns where it ends. */
    public static int put(byte[] out, int at, int value) {
        int end = at;
        int rest = value;
        for (; rest >= MORE; rest >>>= 7) {
            out[end++] = (byte) (rest | MORE);
        }
        out[end] = (byte) rest;
        return end + 1;
    }

    /** The same for a heap buffer. */
    public static void put(ByteBuffer out, int value) {
        out.position(put(out.array(), out.arrayOffset() + out.position(), value) - out.arrayOffset());
    }
}
