package dev.cairn.index.objects;

/** The keys from one to another, both included. */
record KeyRange(ObjectKey first, ObjectKey last) {
    static final KeyRange ALL = new KeyRange(ObjectKey.FIRST, ObjectKey.LAST);

    /** The keys whose hashes begin with so many given bits, which may be none. */
    static KeyRange withPrefix(long prefix, int bits) {
        long first = bits == 0 ? 0 : prefix << (Long.SIZE - bits);
        return new KeyRange(new ObjectKey(first, 0, 0), new ObjectKey(first | (-1L >>> bits), -1, 255));
    }

    /** Throws {@link IllegalArgumentException} if the ring has no such partition. */
    static KeyRange ofPartition(long partition, int partPower) {
        if (partition >>> partPower != 0) {
            throw new IllegalArgumentException(
                    "a partition is from 0 to " + ((1L << partPower) - 1) + ", not " + partition);
        }
        return withPrefix(partition, partPower);
    }
}
