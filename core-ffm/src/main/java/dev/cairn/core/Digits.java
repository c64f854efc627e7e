package dev.cairn.core;

import java.util.Arrays;

/**
 * Converts between bits and Crockford digits, a word of text at a time, through tables of pairs. The alphabet's gaps and
 * aliases make arithmetic on the bytes two to three times as long, and that needs bit instructions which arm64 lacks.
 */
final class Digits {
    static final int MAX_COUNT = 13;

    /** Text to be decoded is XORed with this, so that a byte that was masked away reads as the digit 0. */
    static final long ZEROS = '0' * Words.ONES;

    private static final String ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
    private static final char[] PAIRS = new char[1 << 10];

    private Digits() {}

    static {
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

    /** The 10 bits of the low two bytes of text, given XOR {@link #ZEROS}. Negative if either is no digit. */
    static long pairBits(long text) {
        return Values.OF_PAIRS[(int) text & 0xFFFF];
    }

    /** Like {@link #pairBits}, for the 40 bits of a whole word. */
    static long wordBits(long text) {
        return pairBits(text) | pairBits(text >>> 16) << 10 | pairBits(text >>> 32) << 20 | pairBits(text >>> 48) << 30;
    }

    /** The value of one byte of plain text, or -1. */
    static int valueOf(byte character) {
        return (int) pairBits((character ^ '0') & 0xFF);
    }

    /** 128 KiB, of which lower-case digits touch 6. It is filled at the first decode. */
    private static final class Values {
        static final short[] OF_PAIRS = new short[1 << 16];

        static {
            String accepted = ALPHABET + "ilo" + "ABCDEFGHJKMNPQRSTVWXYZ" + "ILO";
            int[] values = new int[accepted.length()];
            for (int i = 0; i < values.length; i++) {
                char lower = Character.toLowerCase(accepted.charAt(i));
                values[i] = lower == 'i' || lower == 'l' ? 1 : ALPHABET.indexOf(lower == 'o' ? '0' : lower);
            }
            Arrays.fill(OF_PAIRS, (short) -1);
            for (int high = 0; high < values.length; high++) {
                for (int low = 0; low < values.length; low++) {
                    int pair = (accepted.charAt(high) ^ '0') << 8 | (accepted.charAt(low) ^ '0');
                    OF_PAIRS[pair] = (short) (values[high] << 5 | values[low]);
                }
            }
        }
    }
}
