package dev.cairn.dbfile;

import java.util.Arrays;
import java.util.HexFormat;

/** Immutable bytes whose string form is lower-case hex. Values of different subclasses are never equal. */
abstract class HexBytes {
    private final byte[] bytes;

    /** Takes ownership of the array, without copying it. */
    HexBytes(byte[] bytes) {
        this.bytes = bytes;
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
        return other instanceof HexBytes that && getClass() == that.getClass() && Arrays.equals(bytes, that.bytes);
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
