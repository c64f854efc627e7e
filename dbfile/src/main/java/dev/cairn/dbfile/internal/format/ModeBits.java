package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.tree.FileStatus;

/** The bits of Go's {@code fs.FileMode}. */
public final class ModeBits {
    public static final int MAX_TEXT_BYTES = 22;

    private static final String FLAG_LETTERS = "dalTLDpSugct?";

    private static final int DIRECTORY = 1 << 31;
    private static final int SYMBOLIC_LINK = 1 << 27;
    private static final int DEVICE = 1 << 26;
    private static final int PIPE = 1 << 25;
    private static final int SOCKET = 1 << 24;
    private static final int SETUID = 1 << 23;
    private static final int SETGID = 1 << 22;
    private static final int CHARACTER = 1 << 21;
    private static final int STICKY = 1 << 20;
    private static final int IRREGULAR = 1 << 19;
    private static final int TYPE = DIRECTORY | SYMBOLIC_LINK | DEVICE | PIPE | SOCKET | CHARACTER | IRREGULAR;

    /** The type bits of {@code st_mode} for each {@link #typeNumber}. */
    private static final int[] POSIX_TYPES = {
        FileStatus.REGULAR_FILE,
        FileStatus.DIRECTORY,
        FileStatus.SYMBOLIC_LINK,
        FileStatus.PIPE,
        FileStatus.SOCKET,
        FileStatus.BLOCK_DEVICE,
        FileStatus.CHARACTER_DEVICE,
        0
    };

    private ModeBits() {}

    public static boolean isDirectory(int bits) {
        return (bits & DIRECTORY) != 0;
    }

    public static boolean isRegularFile(int bits) {
        return (bits & TYPE) == 0;
    }

    /**
     * Numbers the types from 0: regular file, directory, symbolic link, pipe, socket, block device, character device,
     * and irregular file. The search index stores these numbers, so they must not change.
     */
    public static int typeNumber(int bits) {
        if (isDirectory(bits)) {
            return 1;
        }
        return switch (bits & TYPE) {
            case 0 -> 0;
            case SYMBOLIC_LINK -> 2;
            case PIPE -> 3;
            case SOCKET -> 4;
            case DEVICE -> 5;
            case DEVICE | CHARACTER -> 6;
            default -> 7;
        };
    }

    public static int fromPosix(int mode) {
        int type = switch (mode & FileStatus.TYPE_MASK) {
            case FileStatus.REGULAR_FILE -> 0;
            case FileStatus.DIRECTORY -> DIRECTORY;
            case FileStatus.SYMBOLIC_LINK -> SYMBOLIC_LINK;
            case FileStatus.PIPE -> PIPE;
            case FileStatus.SOCKET -> SOCKET;
            case FileStatus.BLOCK_DEVICE -> DEVICE;
            case FileStatus.CHARACTER_DEVICE -> DEVICE | CHARACTER;
            default -> IRREGULAR;
        };
        int special = translateFlag(mode, 04000, SETUID)
                | translateFlag(mode, 02000, SETGID)
                | translateFlag(mode, 01000, STICKY);
        return type | special | (mode & 0777);
    }

    public static int toPosix(int bits) {
        int type = POSIX_TYPES[typeNumber(bits)];
        int special = translateFlag(bits, SETUID, 04000)
                | translateFlag(bits, SETGID, 02000)
                | translateFlag(bits, STICKY, 01000);
        return type | special | (bits & 0777);
    }

    private static int translateFlag(int value, int from, int to) {
        return (value & from) == 0 ? 0 : to;
    }

    /**
     * Writes Go's string form as ASCII, without allocating.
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
}
