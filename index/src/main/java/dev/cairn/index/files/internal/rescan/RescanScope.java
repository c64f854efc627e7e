package dev.cairn.index.files.internal.rescan;

import dev.cairn.core.internal.tree.PathBytes;
import java.util.Arrays;

/** What a scan was asked to look at. It is a path, since the folder there may turn out to be another item. */
@SuppressWarnings("ArrayRecordComponent") // Scopes are never compared.
record RescanScope(byte[] top, boolean recursive) {
    boolean isWholeTree() {
        return top.length == 0 && recursive;
    }

    boolean coversChildrenOf(byte[] directory) {
        return recursive ? isAtOrBelowTop(directory) : Arrays.equals(directory, top);
    }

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
