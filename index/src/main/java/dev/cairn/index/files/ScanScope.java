package dev.cairn.index.files;

import java.util.Arrays;

/**
 * The part of the tree that a scan was asked to look at. It goes by path, because the folder at that path may turn out to
 * be another one than the index has there.
 */
final class ScanScope {
    private final byte[] top;
    private final boolean recursive;

    ScanScope(byte[] top, boolean recursive) {
        this.top = top;
        this.recursive = recursive;
    }

    boolean isWholeTree() {
        return top.length == 0 && recursive;
    }

    boolean coversChildrenOf(byte[] directory) {
        return recursive ? isAtOrBelowTop(directory) : Arrays.equals(directory, top);
    }

    /** Whether it covers a directory's children, and all that is below them. */
    boolean coversAllBelow(byte[] directory) {
        return recursive && isAtOrBelowTop(directory);
    }

    boolean isAtOrBelowTop(byte[] path) {
        return isWithin(path, top);
    }

    boolean isAtOrAboveTop(byte[] path) {
        return isWithin(top, path);
    }

    /** Both paths are relative to the root, whose own is empty. */
    static boolean isWithin(byte[] path, byte[] directory) {
        int length = directory.length;
        return length == 0
                || (path.length >= length
                        && Arrays.equals(path, 0, length, directory, 0, length)
                        && (path.length == length || path[length] == '/'));
    }
}
