package dev.cairn.dbfile;

import java.util.Arrays;
import java.util.HexFormat;

/** The ID of an entry: the SHA-1 of its relative path. Immutable; its string form is 40 hex digits. */
public final class EntryId {
    /** The length of an ID in bytes. */
    public static final int BYTES = 20;

    private final byte[] bytes;

    /** Takes ownership of the array, without copying it. */
    EntryId(byte[] bytes) {
        if (bytes.length != BYTES) {
            throw new IllegalArgumentException("an ID has " + BYTES + " bytes, not " + bytes.length);
        }
        this.bytes = bytes;
    }

    /** The ID that an entry with this path has in any snapshot. */
    public static EntryId forPath(BytePath path) {
        return new EntryId(HashAlgorithm.SHA_1.newMessageDigest().digest(path.bytes()));
    }

    /**
     * An ID with a copy of these bytes.
     *
     * @throws IllegalArgumentException unless there are {@link #BYTES} bytes
     */
    public static EntryId of(byte[] bytes) {
        return new EntryId(bytes.clone());
    }

    /**
     * Parses an ID from hex, as {@link #toString} writes it.
     *
     * @throws IllegalArgumentException unless the text is 40 hex digits, in either case
     */
    public static EntryId parse(CharSequence hex) {
        return new EntryId(HexFormat.of().parseHex(hex));
    }

    /** A copy of the bytes. */
    public byte[] toBytes() {
        return bytes.clone();
    }

    /** The array itself, which the caller must not change. */
    byte[] bytes() {
        return bytes;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof EntryId id && Arrays.equals(bytes, id.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes);
    }
}
