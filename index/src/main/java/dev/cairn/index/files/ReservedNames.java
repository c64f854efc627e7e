package dev.cairn.index.files;

import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.PathBytes;

/** The names that the database keeps for itself, and that are never items: its state directory and its temporaries. */
final class ReservedNames {
    /** The directory in the root that holds the log and the lock. */
    static final String STATE_DIRECTORY = ".cairn";

    private ReservedNames() {}

    static boolean isReserved(byte[] name, boolean inRoot) {
        if (name[0] != '.') {
            return false;
        }
        String text = PathBytes.decode(name);
        return (inRoot && text.equals(STATE_DIRECTORY)) || TemporaryNames.isTemporary(text);
    }
}
