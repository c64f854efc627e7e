package dev.cairn.index.objects.internal.record;

/** The keys from one to another, both included. */
public record KeyRange(Key first, Key last) {
    public static final KeyRange ALL = new KeyRange(Key.FIRST, Key.LAST);

    /** The keys whose hashes begin with so many given bits, which may be none. */
    public static KeyRange withPrefix(long prefix, int bits) {
        long first = bits == 0 ? 0 : prefix << (Long.SIZE - bits);
        return new KeyRange(new Key(first, 0, 0), new Key(first | (-1L >>> bits), -1, 255));
    }

    /** Throws {@link IllegalArgumentException} if the ring has no such partition. */
    public static KeyRange ofPartition(long partition, int partPower) {
        if (partition >>> partPower != 0) {
            throw new IllegalArgumentException(
                    "a partition is from 0 to " + ((1L << partPower) - 1) + ", not " + partition);
        }
        return withPrefix(partition, partPower);
    }
}
