package dev.cairn.core;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** Eight bytes of text at a time. A word is big-endian, so that its last character is its lowest byte. */
final class Words {
    static final long ONES = 0x0101_0101_0101_0101L;

    private static final long TOPS = 0x8080_8080_8080_8080L;

    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);

    /** At index i, a mask of the lowest i - 8 bytes: none below that, and all above. */
    private static final long[] LOW_BYTES = new long[25];

    static {
        for (int i = 9; i < LOW_BYTES.length; i++) {
            LOW_BYTES[i] = LOW_BYTES[i - 1] << 8 | 0xFF;
        }
    }

    private Words() {}

    static void put(MemorySegment text, long offset, long word) {
        text.set(WORD, offset, word);
    }

    /** The eight bytes before {@code end}. Those that would lie before the segment are arbitrary. */
    static long endingAt(MemorySegment text, long end) {
        if (text.byteSize() < Long.BYTES) {
            return fromTinySegment(text, end);
        }
        long start = end - Long.BYTES;
        long overhang = start & (start >> 63);
        return text.get(WORD, start - overhang) >>> (-overhang << 3);
    }

    private static long fromTinySegment(MemorySegment text, long end) {
        long word = 0;
        for (long at = 0; at < end; at++) {
            word = word << 8 | (text.get(JAVA_BYTE, at) & 0xFF);
        }
        return word;
    }

    /** The eight characters before {@code end}, with {@code /} for {@code separator} and 0xFF for any past ASCII. */
    static long endingAt(CharSequence text, int end, char separator) {
        long word = 0;
        for (int at = Math.max(0, end - Long.BYTES); at < end; at++) {
            char c = text.charAt(at);
            word = word << 8 | (c == separator ? '/' : Math.min(c, 0xFF));
        }
        return word;
    }

    /** Keeps those of the last eight bytes that belong to a text of this length. */
    static long tailMask(int length) {
        return LOW_BYTES[8 + Math.min(length, 16)];
    }

    /** Likewise for the eight bytes before those. */
    static long headMask(int length) {
        return LOW_BYTES[Math.min(length, 16)];
    }

    /** Eight for each byte below the lowest that is zero, and so 64 if none is. */
    static int bitsBeforeZeroByte(long word) {
        return Long.numberOfTrailingZeros((word - ONES) & ~word & TOPS) & ~7;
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
