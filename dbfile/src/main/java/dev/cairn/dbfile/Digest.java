package dev.cairn.dbfile;

import java.util.Arrays;
import java.util.HexFormat;

/** The hash of some content. Immutable; its string form is lower-case hex. */
public final class Digest {
    private final byte[] bytes;

    /** Takes ownership of the array, without copying it. */
    Digest(byte[] bytes) {
        this.bytes = bytes;
    }

    /** A digest with a copy of these bytes. Any length is accepted. */
    public static Digest of(byte[] bytes) {
        return new Digest(bytes.clone());
    }

    /**
     * Parses a digest from hex, as {@link #toString} writes it.
     *
     * @throws IllegalArgumentException unless the text is pairs of hex digits, in either case
     */
    public static Digest parse(CharSequence hex) {
        return new Digest(HexFormat.of().parseHex(hex));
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
        return other instanceof Digest digest && Arrays.equals(bytes, digest.bytes);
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
