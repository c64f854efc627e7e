package dev.cairn.index.files.internal.rescan;

import dev.cairn.core.internal.tree.PathBytes;
import java.util.Arrays;

/**
 * The part of the tree that a scan was asked to look at. The scope is a path and not an item, because the folder at
 * that path may turn out to be another one than the index has there.
 */
@SuppressWarnings("ArrayRecordComponent") // Scopes are never compared.
record RescanScope(byte[] top, boolean recursive) {
    boolean isWholeTree() {
        return top.length == 0 && recursive;
    }

    boolean coversChildrenOf(byte[] directory) {
        return recursive ? isAtOrBelowTop(directory) : Arrays.equals(directory, top);
    }

    /** Whether the scope covers a directory's children, and all that is below them. */
    boolean coversAllBelow(byte[] directory) {
        return recursive && isAtOrBelowTop(directory);
    }

    boolean isAtOrBelowTop(byte[] path) {
        return PathBytes.isWithin(path, top);
    }

    boolean isAtOrAboveTop(byte[] path) {
        return PathBytes.isWithin(top, path);
    }
}
