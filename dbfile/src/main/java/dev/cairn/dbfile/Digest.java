package dev.cairn.dbfile;

import java.util.Arrays;
import java.util.HexFormat;

/** The hash of some content. Immutable; its string form is lower-case hex. */
public final class Digest {
    private final byte[] bytes;

    /** Takes the array over. */
    Digest(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Copies a digest. */
    public static Digest of(byte[] bytes) {
        return new Digest(bytes.clone());
    }

    /**
     * Reads the string form.
     *
     * @throws IllegalArgumentException unless it is pairs of hex digits, in either case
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
