package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.format.PathHasher;
import java.util.HexFormat;

/** The ID of an entry: the SHA-1 of its relative path. Immutable; its string form is 40 hex digits. */
public final class EntryId extends HexBytes {
    /** The length of an ID in bytes. */
    public static final int BYTES = 20;

    EntryId(byte[] bytes) {
        if (bytes.length != BYTES) {
            throw new IllegalArgumentException("an ID has " + BYTES + " bytes, not " + bytes.length);
        }
        super(bytes);
    }

    /** The ID that an entry with this path has in any snapshot. */
    public static EntryId forPath(BytePath path) {
        return new EntryId(new PathHasher().idOf(path.bytes(), path.length()));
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
}
