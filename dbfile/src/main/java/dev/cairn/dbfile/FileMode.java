package dev.cairn.dbfile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.dbfile.internal.format.ModeBits;

/**
 * An entry's type and permissions. Its string form is Go's, such as {@code drwxr-xr-x} or {@code Lrwxrwxrwx}.
 *
 * @param bits the value as a snapshot stores it, which is that of Go's {@code fs.FileMode}
 */
public record FileMode(int bits) {
    /** The most characters that the string form can have. */
    public static final int MAX_TEXT_BYTES = 22;

    private static final String FLAG_LETTERS = "dalTLDpSugct?";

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
        return ModeBits.typeOf(bits);
    }

    /**
     * Writes the string form of {@code bits} as ASCII, without allocating.
     *
     * @param into has room for {@link #MAX_TEXT_BYTES} from {@code offset}
     * @return the number of bytes written
     */
    public static int format(int bits, byte[] into, int offset) {
        int at = offset;
        for (int flags = bits & (-1 << (32 - FLAG_LETTERS.length())); flags != 0; ) {
            into[at++] = (byte) FLAG_LETTERS.charAt(Integer.numberOfLeadingZeros(flags));
            flags ^= Integer.highestOneBit(flags);
        }
        if (at == offset) {
            into[at++] = '-';
        }
        for (int i = 0; i < 9; i++) {
            into[at++] = (byte) ((bits & (0400 >> i)) == 0 ? '-' : "rwxrwxrwx".charAt(i));
        }
        return at - offset;
    }

    @Override
    public String toString() {
        byte[] text = new byte[MAX_TEXT_BYTES];
        return new String(text, 0, format(bits, text, 0), US_ASCII);
    }
}
