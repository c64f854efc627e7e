package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.tree.PathBytes;
import java.util.Arrays;

/** Walk order: the root, then depth first with siblings by unsigned bytes, as if {@code /} were the lowest byte. */
public final class PathOrder {
    private PathOrder() {}

    public static int compare(byte[] a, int aLength, byte[] b, int bLength) {
        int aEnd = isRoot(a, aLength) ? 0 : aLength;
        int bEnd = isRoot(b, bLength) ? 0 : bLength;
        int at = Arrays.mismatch(a, 0, aEnd, b, 0, bEnd);
        if (at < 0 || at == aEnd || at == bEnd) {
            return Integer.compare(aEnd, bEnd);
        }
        return Integer.compare(rank(a[at]), rank(b[at]));
    }

    /** Eight bytes of a path as a number that sorts the same way, unsigned. Zeros fill it past the end. */
    public static long word(byte[] path, int length, int depth) {
        int end = isRoot(path, length) ? 0 : length;
        long word = 0;
        for (int i = depth * 8; i < depth * 8 + 8; i++) {
            word = word << 8 | (i < end ? rank(path[i]) : 0);
        }
        return word;
    }

    private static int rank(byte b) {
        int value = b & 0xFF;
        if (value == '/') {
            return 1;
        }
        // The bytes below the slash move up to make room for it. No path holds a NUL, so 0 can mark the end.
        return value > 0 && value < '/' ? value + 1 : value;
    }

    public static boolean isRoot(byte[] path, int length) {
        return length == 1 && path[0] == '.';
    }

    /** Whether a path is the directory itself or lies anywhere below it. */
    public static boolean isWithin(byte[] path, int length, byte[] directory, int directoryLength) {
        return isRoot(directory, directoryLength) || PathBytes.isWithin(path, length, directory, directoryLength);
    }

    /** Where the last name begins. */
    public static int nameStart(byte[] path, int length) {
        int start = length;
        while (start > 0 && path[start - 1] != '/') {
            start--;
        }
        return start;
    }
}
