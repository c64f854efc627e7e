package dev.cairn.core;

import java.util.Arrays;

/**
 * Converts between bits and Crockford digits, eight characters at a time, through tables of digit pairs. Computing the
 * digits instead would take two to three times as long, because of the alphabet's gaps and aliases, and would need bit
 * instructions that arm64 lacks.
 */
final class Base32Digits {
    static final int MAX_COUNT = 13;

    /** Text to be decoded is XORed with this, so that a byte that was masked away reads as the digit 0. */
    static final long ZEROS = '0' * TextWords.ONES;

    private static final String ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
    private static final char[] PAIRS = new char[1 << 10];
    private static final byte[] VALUES = new byte[256];

    private Base32Digits() {}

    static {
        Arrays.fill(VALUES, (byte) -1);
        for (char digit : (ALPHABET + "ilo").toCharArray()) {
            byte value = (byte) (digit == 'i' || digit == 'l' ? 1 : ALPHABET.indexOf(digit == 'o' ? '0' : digit));
            VALUES[digit] = value;
            VALUES[Character.toUpperCase(digit)] = value;
        }
        for (int bits = 0; bits < PAIRS.length; bits++) {
            PAIRS[bits] = (char) (ALPHABET.charAt(bits >>> 5) << 8 | ALPHABET.charAt(bits & 31));
        }
    }

    /** How many digits a value has: from 1 to 13. */
    static int count(long value) {
        // Multiplying by 205 / 1024 divides by 5, exactly in this range.
        return ((68 - Long.numberOfLeadingZeros(value | 1)) * 205) >>> 10;
    }

    /** The two characters of the low 10 bits. */
    static long pairText(long bits) {
        return PAIRS[(int) bits & 0x3FF];
    }

    /** The eight characters of the low 40 bits. */
    static long wordText(long bits) {
        return pairText(bits) | pairText(bits >>> 10) << 16 | pairText(bits >>> 20) << 32 | pairText(bits >>> 30) << 48;
    }

    /** Decodes the two low bytes, XORed with {@link #ZEROS}, to 10 bits. The result is negative if any is no digit. */
    static int pairBits(int text) {
        return Values.OF_PAIRS[text & 0xFFFF];
    }

    /** Decodes four characters to 20 bits, as {@link #pairBits} does two. */
    static int quadBits(int text) {
        return pairBits(text >>> 16) << 10 | pairBits(text);
    }

    /** Decodes eight characters to 40 bits, as {@link #pairBits} does two. */
    static long wordBits(long text) {
        return (long) quadBits((int) (text >>> 32)) << 20 | quadBits((int) text);
    }

    /** The value of one byte of plain text, or -1. */
    static int valueOf(byte character) {
        return VALUES[character & 0xFF];
    }

    /** In its own class, so that only a decode fills it. Lower-case digits touch just 6 KiB of its 128. */
    private static final class Values {
        static final short[] OF_PAIRS = new short[1 << 16];

        static {
            Arrays.fill(OF_PAIRS, (short) -1);
            for (int high = '0'; high <= 'z'; high++) {
                for (int low = '0'; low <= 'z'; low++) {
                    OF_PAIRS[(high ^ '0') << 8 | (low ^ '0')] = (short) (VALUES[high] << 5 | VALUES[low]);
                }
            }
        }
    }
}
