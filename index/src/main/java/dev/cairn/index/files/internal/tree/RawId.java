package dev.cairn.index.files.internal.tree;

import dev.cairn.core.internal.tree.PathBytes;

/**
 * An item's ID as the tree and the log hold it. The name's array is shared, so nobody may change it.
 *
 * @param name the bytes of the file name, which only the root has none of
 * @param slot tells apart the items of that name
 */
@SuppressWarnings("ArrayRecordComponent") // IDs are compared by looking them up in the tree.
public record RawId(byte[] name, int slot) {
    public static final RawId ROOT = new RawId(new byte[0], 0);

    /** Whether bytes are a single file name, of any length: a scan can find longer names than a caller may give. */
    public static boolean isName(byte[] bytes) {
        for (byte b : bytes) {
            if (b == '/') {
                return false;
            }
        }
        return PathBytes.isBelowRoot(bytes);
    }

    @Override
    public String toString() {
        return name.length == 0 ? "the database's root" : PathBytes.decode(name) + "[" + slot + "]";
    }
}
