package dev.cairn.core;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads, writes and searches text in big-endian words of eight bytes, so the last character is the lowest byte. */
final class TextWords {
    static final long ONES = 0x0101_0101_0101_0101L;

    private static final long TOPS = 0x8080_8080_8080_8080L;

    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);

    private static final VarHandle ARRAY_WORD =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private TextWords() {}

    static void put(byte[] text, int offset, long word) {
        ARRAY_WORD.set(text, offset, word);
    }

    static void put(MemorySegment text, long offset, long word) {
        text.set(WORD, offset, word);
    }

    /** The {@code count} bytes at {@code offset}, from none to eight, XOR {@code key} and with zeros above them. */
    static long startingAt(MemorySegment text, long offset, long count, long key) {
        if (offset > text.byteSize() - Long.BYTES) {
            return readBytewise(text, offset, count, key);
        }
        // Two shifts, because a count of none needs a shift by 64, which Java would treat as a shift by 0.
        int half = 32 - 4 * (int) count;
        return (text.get(WORD, offset) ^ key) >>> half >>> half;
    }

    private static long readBytewise(MemorySegment text, long offset, long count, long key) {
        long word = 0;
        for (long at = offset; at < offset + count; at++) {
            word = word << 8 | ((text.get(JAVA_BYTE, at) ^ key) & 0xFF);
        }
        return word;
    }

    /** The last eight bytes of a text, or all of a shorter one, XOR {@code key} and with zeros above them. */
    static long lastOf(MemorySegment text, long offset, long length, long key) {
        long skipped = bytesBeyondOneWord(length);
        return startingAt(text, offset + skipped, length - skipped, key);
    }

    /**
     * The last eight of the first {@code length} characters as bytes, XOR {@code key} and with zeros above them.
     * {@code separator} becomes {@code /}, and a character that does not fit in a byte becomes 0xFF.
     */
    static long lastOf(CharSequence text, int length, char separator, long key) {
        long word = 0;
        for (int at = Math.max(0, length - Long.BYTES); at < length; at++) {
            char c = text.charAt(at);
            word = word << 8 | (((c == separator ? '/' : Math.min(c, 0xFF)) ^ key) & 0xFF);
        }
        return word;
    }

    /** By how much a length exceeds eight, or 0. It avoids {@link Math#max}, which could be compiled to a branch. */
    static long bytesBeyondOneWord(long length) {
        long excess = length - Long.BYTES;
        return excess & ~(excess >> 63);
    }

    /** The top bit of the lowest byte that is zero, perhaps with others above it; 0 if there is none. */
    static long flagZeroByte(long word) {
        return (word - ONES) & ~word & TOPS;
    }

    /** The number of bits below the lowest byte that is zero, or 64 if none is. */
    static int bitsBeforeZeroByte(long word) {
        return Long.numberOfTrailingZeros(flagZeroByte(word)) & ~7;
    }

    /** The first position of a byte from {@code from} on, or else {@code end}. */
    static long indexOf(MemorySegment text, long from, long end, byte b) {
        long pattern = ONES * (b & 0xFF);
        long at = from;
        // Sixteen bytes hold any encoded ID and what ends it, so the first look is usually the only one.
        for (; at + 16 <= end; at += 16) {
            int first = bitsBeforeZeroByte(Long.reverseBytes(text.get(WORD, at)) ^ pattern);
            int second = bitsBeforeZeroByte(Long.reverseBytes(text.get(WORD, at + 8)) ^ pattern);
            int distance = (first + (first >>> 6) * second) >>> 3;
            if (distance < 16) {
                return at + distance;
            }
        }
        while (at < end && text.get(JAVA_BYTE, at) != b) {
            at++;
        }
        return at;
    }
}
