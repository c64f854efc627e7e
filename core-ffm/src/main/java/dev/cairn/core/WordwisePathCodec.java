package dev.cairn.core;

import static dev.cairn.core.TextWords.ONES;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;

/** The branch-free core of {@link IdPath}. Arithmetic finds a path's shape, and tables have its shifts and masks. */
final class WordwisePathCodec {
    private static final long SLASHES = '/' * ONES;

    /** The slashes of the word {@code ../../..}. */
    private static final long DIRECTORY_SLASHES = 0x0000_2F00_002F_0000L;

    /**
     * Indexed by the number of an ID's leading zero bits. From the lowest byte up, each value holds: how many bits of
     * the ID go into directories, the shift that left-aligns the name, the offset of the name's word, and the path's
     * length.
     */
    private static final int[] LAYOUTS = new int[64];

    /** Indexed as {@link #LAYOUTS}: the suffix, shifted to its place in the name's word, or 0. */
    private static final long[] SUFFIXES = new long[64];

    /** By a path's last byte: that digit's value in its place in the ID, 0 for a suffix, and otherwise negative. */
    private static final int[] LAST_DIGITS = new int[256];

    /**
     * Indexed by a path's last byte. The low byte is the left shift that puts the rest of the name in its place in the
     * ID. The next is the right shift that drops the bits of directories which the path does not have.
     */
    private static final int[] SHIFTS = new int[256];

    /**
     * Indexed by a path's last byte: masks for the bytes of the word {@code ?/../../} that must be slashes and, in the
     * next table, digits.
     */
    private static final long[] SLASH_PLACES = new long[256];

    private static final long[] DIGIT_PLACES = new long[256];

    static {
        for (int zeros = 0; zeros < 64; zeros++) {
            int count = Base32Digits.count(-1L >>> zeros);
            int directories = Math.min(2, (count - 1) / 2);
            int nameCount = count - 2 * directories;
            int inWord = Math.min(nameCount, 8);
            int nameOffset = 3 * directories + nameCount - inWord;
            int length = nameOffset + inWord + (count <= 4 ? 1 : 0);
            LAYOUTS[zeros] = length << 24 | nameOffset << 16 | (64 - 8 * inWord) << 8 | (10 * directories);
            long suffix = count <= 2 ? IdPath.DEPTH1 : count == 3 ? IdPath.DEPTH2 : IdPath.DEPTH3;
            SUFFIXES[zeros] = count <= 4 ? suffix << (56 - 8 * inWord) : 0;
        }
        for (int last = 0; last < 256; last++) {
            int directories = directoryCount(last);
            long places = -1L >>> (56 - 24 * directories);
            LAST_DIGITS[last] = directories < 2 ? 0 : Base32Digits.valueOf((byte) last) << 20;
            SHIFTS[last] = (20 - 10 * directories) << 8 | (directories < 2 ? 10 * directories : 25);
            SLASH_PLACES[last] = places & 0xFF_0000_FF00_00FFL;
            DIGIT_PLACES[last] = places & 0x00_FFFF_00FF_FF00L;
        }
    }

    private WordwisePathCodec() {}

    /** How many directories are part of an ID's path, given the path's last byte. */
    static int directoryCount(int last) {
        return last == IdPath.DEPTH1 ? 0 : last == IdPath.DEPTH2 || last == IdPath.DEPTH3 ? 1 : 2;
    }

    static int encode(long id, MemorySegment into, long offset) {
        int zeros = leadingZeros(id);
        int layout = LAYOUTS[zeros];
        TextWords.put(into, offset, directoriesWord(id));
        TextWords.put(into, offset + nameOffset(layout), nameWord(id, layout) | SUFFIXES[zeros]);
        return layout >>> 24;
    }

    /** The same for an array. A segment around the array would be garbage, which the JIT does not remove. */
    static int encode(long id, byte[] into, int offset) {
        int zeros = leadingZeros(id);
        int layout = LAYOUTS[zeros];
        TextWords.put(into, offset, directoriesWord(id));
        TextWords.put(into, offset + nameOffset(layout), nameWord(id, layout) | SUFFIXES[zeros]);
        return layout >>> 24;
    }

    private static int leadingZeros(long id) {
        return Long.numberOfLeadingZeros(id | 1) & 63;
    }

    /** Both directories and a thirteenth digit are always written. The name then covers those that are not wanted. */
    private static long directoriesWord(long id) {
        long thirteenth = Base32Digits.pairText(id >>> 60) & 0xFF;
        long directories = Base32Digits.pairText(id) << 48 | Base32Digits.pairText(id >>> 10) << 24 | DIRECTORY_SLASHES;
        return directories | thirteenth << 8;
    }

    private static int nameOffset(int layout) {
        return (layout >>> 16) & 0xFF;
    }

    private static long nameWord(long id, int layout) {
        // A shift uses only the low six bits of its count.
        return Base32Digits.wordText(id >>> layout) << (layout >>> 8);
    }

    /**
     * Decodes a path, or returns -1 to send the caller to {@link BytewisePathDecoder}. That happens for a bad path, for
     * the ID that is itself -1, and for a name with a suffix that is padded past nine bytes.
     */
    static long decodeOrMinusOne(MemorySegment path, long offset, int length) {
        if (length == 0) {
            return -1;
        }
        long rest = length - 1L;
        int last = path.get(JAVA_BYTE, offset + rest) & 0xFF;
        long head = TextWords.lastOf(path, offset, TextWords.bytesBeyondOneWord(rest), SLASHES);
        return combine(head, TextWords.lastOf(path, offset, rest, SLASHES), last);
    }

    static long decodeOrMinusOne(CharSequence path, char separator) {
        if (path.isEmpty()) {
            return -1;
        }
        int rest = path.length() - 1;
        int last = Math.min(path.charAt(rest), 0xFF);
        long head = TextWords.lastOf(path, rest - Long.BYTES, separator, SLASHES);
        return combine(head, TextWords.lastOf(path, rest, separator, SLASHES), last);
    }

    /**
     * Decodes from a path's last byte and the sixteen before it, which are all that can matter. In the words a slash is
     * a zero byte, and so is whatever comes before the path.
     */
    private static long combine(long head, long tail, int last) {
        long nameMask = (Long.lowestOneBit(TextWords.flagZeroByte(tail)) >>> 7) - 1;
        long high = Base32Digits.wordBits((tail ^ SLASHES ^ Base32Digits.ZEROS) & nameMask);
        long before = Long.rotateRight((head & nameMask) | (tail & ~nameMask), Long.bitCount(nameMask));
        long pairs = (before ^ SLASHES ^ Base32Digits.ZEROS) & DIGIT_PLACES[last];
        int low = LAST_DIGITS[last]
                | Base32Digits.pairBits((int) pairs >>> 8) << 10
                | Base32Digits.pairBits((int) (pairs >>> 32));
        // A bad digit makes its part negative, and thirteen digits leave the high part 39 bits.
        if (((high | low) >>> 39 | (before & SLASH_PLACES[last])) != 0) {
            return -1;
        }
        // A shift uses only the low six bits of its count.
        int shifts = SHIFTS[last];
        return high << shifts | low >>> (shifts >>> 8);
    }
}
