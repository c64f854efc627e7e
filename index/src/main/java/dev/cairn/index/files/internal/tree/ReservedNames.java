package dev.cairn.index.files;

import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.PathBytes;
import java.util.Arrays;

/** The names that the database keeps for itself, and that are never items: its state directory and its temporaries. */
final class ReservedNames {
    /** The directory in the root that holds the log and the lock. */
    static final String STATE_DIRECTORY = ".cairn";

    private ReservedNames() {}

    static byte[] stateName() {
        return PathBytes.encode(STATE_DIRECTORY);
    }

    static boolean isStateName(byte[] name) {
        return name.length == STATE_DIRECTORY.length() && Arrays.equals(name, stateName());
    }

    static boolean isReserved(byte[] name, boolean inRoot) {
        if (name[0] != '.') {
            return false;
        }
        String text = PathBytes.decode(name);
        return (inRoot && text.equals(STATE_DIRECTORY)) || TemporaryNames.isTemporary(text);
    }
}
