package dev.cairn.dbfile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.dbfile.internal.format.ModeBits;

/**
 * An entry's type and permissions. Its string form is that of the Go language, in which ajfs is written, such as
 * {@code drwxr-xr-x} or {@code Lrwxrwxrwx}.
 *
 * @param bits the value as a snapshot stores it, which is that of Go's {@code fs.FileMode}
 */
public record FileMode(int bits) {
    /** Converts a POSIX {@code st_mode}, such as {@code 0100644} for an ordinary file. */
    public static FileMode ofPosix(int mode) {
        return new FileMode(ModeBits.fromPosix(mode));
    }

    /** The POSIX {@code st_mode}. An irregular file has no type bits in it. */
    public int toPosix() {
        return ModeBits.toPosix(bits);
    }

    /** The kind of entry. */
    public FileType type() {
        return FileType.of(bits);
    }

    @Override
    public String toString() {
        byte[] text = new byte[ModeBits.MAX_TEXT_BYTES];
        return new String(text, 0, ModeBits.format(bits, text, 0), US_ASCII);
    }
}
