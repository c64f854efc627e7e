package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.record.Key;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * What an object is filed under: a 128-bit hash and a shard. Keys sort by hash, unsigned, and then by shard.
 *
 * @param high the first half of the hash
 * @param low the second half
 * @param shard from 0 to 255; 0 for a whole replica
 */
public record ObjectKey(long high, long low, int shard) implements Comparable<ObjectKey> {
    /** The lowest key. */
    public static final ObjectKey FIRST = new ObjectKey(0, 0, 0);

    /** The highest key. */
    public static final ObjectKey LAST = new ObjectKey(-1, -1, 255);

    /** Throws {@link IllegalArgumentException} for a shard out of range. */
    public ObjectKey {
        checkShard(shard);
    }

    static void checkShard(int shard) {
        if (shard < 0 || shard > 255) {
            throw new IllegalArgumentException("a shard is from 0 to 255, not " + shard);
        }
    }

    /**
     * Reads a hash.
     *
     * @throws IllegalArgumentException unless it is 32 hex digits, in either case
     */
    public static ObjectKey of(CharSequence hash, int shard) {
        if (hash.length() != 32 || !hash.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("'" + hash + "' is not a hash of 32 hex digits");
        }
        return new ObjectKey(
                HexFormat.fromHexDigitsToLong(hash, 0, 16), HexFormat.fromHexDigitsToLong(hash, 16, 32), shard);
    }

    /**
     * Takes a hash as bytes, such as an MD5 digest.
     *
     * @throws IllegalArgumentException unless there are 16
     */
    public static ObjectKey of(byte[] hash, int shard) {
        if (hash.length != 16) {
            throw new IllegalArgumentException("a hash has 16 bytes, not " + hash.length);
        }
        ByteBuffer halves = ByteBuffer.wrap(hash);
        return new ObjectKey(halves.getLong(), halves.getLong(), shard);
    }

    /** The hash as 32 lower-case hex digits. */
    public String hash() {
        return toKey().hexHash();
    }

    @Override
    public int compareTo(ObjectKey other) {
        return toKey().compareTo(other.toKey());
    }

    /** The hash, a dot, and the shard as two hex digits, as a content file's name begins. */
    @Override
    public String toString() {
        return toKey().toString();
    }

    static ObjectKey from(Key key) {
        return new ObjectKey(key.high(), key.low(), key.shard());
    }

    Key toKey() {
        return new Key(high, low, shard);
    }
}
