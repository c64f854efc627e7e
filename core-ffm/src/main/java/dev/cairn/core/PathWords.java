package dev.cairn.core;

import static dev.cairn.core.Words.ONES;

import java.lang.foreign.MemorySegment;

/**
 * The branch-free core of {@link IdPath}. A path has one of a few shapes; arithmetic finds which, and a table has the
 * shifts and masks for it.
 */
final class PathWords {
    private static final long SLASHES = '/' * ONES;

    /** The slashes of the word {@code ../../..}. */
    private static final long DIRECTORY_SLASHES = 0x0000_2F00_002F_0000L;

    /** By an ID's leading zero bits, four bytes: bits in directories, bits to left-align, name's offset, length. */
    private static final int[] LAYOUTS = new int[64];

    /** By the same, the suffix in its place in the word of the name. */
    private static final long[] SUFFIXES = new long[64];

    /** By a path's last byte. */
    private static final byte[] DIRECTORY_COUNTS = new byte[256];

    /** By the number of directories, the slashes and the digits of the word {@code ?/../../} that must be there. */
    private static final long[] SLASH_PLACES = {0xFFL, 0xFF00_00FFL, 0xFF_0000_FF00_00FFL, 0};

    private static final long[] DIGIT_PLACES = {0, 0xFFFF00L, 0xFFFF_00FF_FF00L, 0};

    static {
        for (int zeros = 0; zeros < 64; zeros++) {
            int count = Digits.count(-1L >>> zeros);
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
            boolean twoDeep = last == IdPath.DEPTH2 || last == IdPath.DEPTH3;
            DIRECTORY_COUNTS[last] = (byte) (last == IdPath.DEPTH1 ? 0 : twoDeep ? 1 : 2);
        }
    }

    private PathWords() {}

    /** How many directories count, given a path's last byte. */
    static int directoryCount(int last) {
        return DIRECTORY_COUNTS[last & 0xFF] & 3;
    }

    static int encode(long id, MemorySegment into, long offset) {
        int zeros = Long.numberOfLeadingZeros(id | 1) & 63;
        int layout = LAYOUTS[zeros];
        // Both directories and a thirteenth digit are always written. The name then covers those that are not wanted.
        long thirteenth = Digits.pairText(id >>> 60) & 0xFF;
        long directories = Digits.pairText(id) << 48 | Digits.pairText(id >>> 10) << 24 | DIRECTORY_SLASHES;
        Words.put(into, offset, directories | thirteenth << 8);
        // A shift uses only the low six bits of its count.
        long name = Digits.wordText(id >>> layout) << (layout >>> 8);
        Words.put(into, offset + ((layout >>> 16) & 0xFF), name | SUFFIXES[zeros]);
        return layout >>> 24;
    }

    /**
     * Decodes from a path's last sixteen bytes, which are all that can matter.
     *
     * @return all ones for that ID, for a bad path, and for a name with a suffix that is padded past eight bytes
     */
    static long decodeOrAllOnes(long headText, long tailText, int length) {
        // From here on a slash is a zero byte, and so is whatever comes before the path.
        long head = (headText ^ SLASHES) & Words.headMask(length);
        long tail = (tailText ^ SLASHES) & Words.tailMask(length);
        int directories = directoryCount((int) tailText);
        int suffixBits = (~directories & 2) << 2;

        // The tail holds all of the name but a thirteenth digit, which is then the lowest byte of the head.
        int nameBits = Words.bitsBeforeZeroByte(tail);
        long before = (tail >>> 1) >>> (nameBits - 1) | head << -nameBits;
        long hasThirteenth = -(before & 0xFF) >> 63;
        long thirteenth = Digits.pairBits((before ^ SLASHES ^ Digits.ZEROS) & 0xFF & hasThirteenth);
        before >>>= hasThirteenth & 8;

        long nameText = (tail ^ SLASHES ^ Digits.ZEROS) & (-1L >>> -nameBits);
        long name = Digits.wordBits(nameText >>> suffixBits);
        long pairs = (before ^ SLASHES ^ Digits.ZEROS) & DIGIT_PLACES[directories];
        long inner = Digits.pairBits(pairs >>> 8) << 10 | Digits.pairBits(pairs >>> 32);
        long id = thirteenth << 60 | name << (10 * directories) | inner >>> (20 - 10 * directories);

        long misshapen = (before & SLASH_PLACES[directories]) | (hasThirteenth & suffixBits);
        long negativeIfBad = name | inner | thirteenth | (15 - thirteenth) | -misshapen | (nameBits - 1);
        return id | negativeIfBad >> 63;
    }
}
