package dev.cairn.dbfile;

import java.util.HexFormat;

/** The hash of some content. Immutable; its string form is lower-case hex. */
public final class Digest extends HexBytes {
    Digest(byte[] bytes) {
        super(bytes);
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
}
