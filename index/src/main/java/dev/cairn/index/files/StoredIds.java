package dev.cairn.index.files;

import dev.cairn.index.files.internal.tree.RawId;
import org.jspecify.annotations.Nullable;

/** Makes IDs from stored values. Unlike a caller's, these may be the root's, or have a long name that a scan found. */
final class StoredIds {
    static final String EXPECTED = "an ItemId: a single file name, and an index from 0 to " + Integer.MAX_VALUE;

    private StoredIds() {}

    /** Returns null if no item could have this ID. */
    static @Nullable ItemId of(byte[] name, long index) {
        if (name.length == 0) {
            return index == 0 ? ItemId.databaseId() : null;
        }
        return RawId.isName(name) && index >= 0 && index <= Integer.MAX_VALUE ? new ItemId(name, (int) index) : null;
    }
}
