package dev.cairn.dbfile.internal.format;

/**
 * Arithmetic on sizes that stops at {@link Long#MAX_VALUE} instead of overflowing. The sizes of just two sparse files
 * can add up to more.
 */
public final class SaturatingMath {
    private SaturatingMath() {}

    public static long sum(long a, long b) {
        long sum = a + b;
        return sum < 0 ? Long.MAX_VALUE : sum;
    }

    public static long product(long a, long b) {
        return Math.multiplyHigh(a, b) != 0 || a * b < 0 ? Long.MAX_VALUE : a * b;
    }
}
