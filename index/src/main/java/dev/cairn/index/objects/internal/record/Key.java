package dev.cairn.index.objects.internal.record;

import java.util.HexFormat;

/** What an item is filed under: the two halves of a 128-bit hash, and a shard. Keys sort by hash and then by shard. */
public record Key(long high, long low, int shard) implements Comparable<Key> {
    public static final Key FIRST = new Key(0, 0, 0);
    public static final Key LAST = new Key(-1, -1, 255);

    public static final int TEXT_LENGTH = 35;

    /** A regular expression for what {@link #toString} gives, and {@link #parse} reads. */
    public static final String TEXT_PATTERN = "[0-9a-f]{32}\\.[0-9a-f]{2}";

    public static Key parse(CharSequence text) {
        return new Key(
                HexFormat.fromHexDigitsToLong(text, 0, 16),
                HexFormat.fromHexDigitsToLong(text, 16, 32),
                HexFormat.fromHexDigits(text, 33, TEXT_LENGTH));
    }

    public String hexHash() {
        return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
    }

    @Override
    public int compareTo(Key other) {
        if (high != other.high) {
            return Long.compareUnsigned(high, other.high);
        }
        return low != other.low ? Long.compareUnsigned(low, other.low) : Integer.compare(shard, other.shard);
    }

    // The JVM takes some 20 ms to generate a record's own equals and hashCode, which a short command would notice.
    @Override
    public boolean equals(Object other) {
        return other instanceof Key key && high == key.high && low == key.low && shard == key.shard;
    }

    @Override
    public int hashCode() {
        return 31 * (31 * Long.hashCode(high) + Long.hashCode(low)) + shard;
    }

    /** The hash, a dot and the shard, in hex. The names of a store's files use this form. */
    @Override
    public String toString() {
        return hexHash() + '.' + HexFormat.of().toHexDigits((byte) shard);
    }
}
