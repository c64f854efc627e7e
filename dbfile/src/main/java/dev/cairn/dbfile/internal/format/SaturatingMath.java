package dev.cairn.dbfile.internal.format;

/** Arithmetic that stops at {@link Long#MAX_VALUE}, which the sizes of just two sparse files can exceed. */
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
