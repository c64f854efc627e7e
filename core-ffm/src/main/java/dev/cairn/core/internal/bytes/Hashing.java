package dev.cairn.core.internal.bytes;

/** Mixes bits. Stored files and the digests of partitions depend on these exact values. */
public final class Hashing {
    /** 2^64 divided by the golden ratio: an odd multiplier that spreads neighbouring numbers far apart. */
    public static final long GOLDEN = 0x9E37_79B9_7F4A_7C15L;

    /** Its product with {@link #GOLDEN} is 1. */
    private static final long INVERSE = 0xF1DE_83E1_9937_733DL;

    private Hashing() {}

    /** Takes one more word into a hash. For a given hash, no two words give the same result. */
    public static long mix(long hash, long word) {
        long product = (hash ^ word) * GOLDEN;
        product = (product ^ (product >>> 32)) * GOLDEN;
        return product ^ (product >>> 32);
    }

    /** Undoes {@link #mix}: gives the hash from which a word led to a result. */
    public static long unmix(long result, long word) {
        long product = (result ^ (result >>> 32)) * INVERSE;
        return ((product ^ (product >>> 32)) * INVERSE) ^ word;
    }
}
