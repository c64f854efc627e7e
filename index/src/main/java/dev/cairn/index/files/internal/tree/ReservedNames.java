package dev.cairn.index.files.internal.tree;

import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.PathBytes;
import java.util.Arrays;

/** The names that the database keeps for itself, and that no item has: those of its state and its temporaries. */
public final class ReservedNames {
    /** The directory in the root that holds the log and the lock. */
    public static final String STATE_DIRECTORY = ".cairn";

    /** The file in a state directory that has the version of the log's format. */
    public static final String FORMAT_FILE = "format";

    private ReservedNames() {}

    public static byte[] stateName() {
        return PathBytes.encode(STATE_DIRECTORY);
    }

    public static boolean isStateName(byte[] name) {
        return name.length == STATE_DIRECTORY.length() && Arrays.equals(name, stateName());
    }

    public static boolean isReserved(byte[] name, boolean inRoot) {
        if (name[0] != '.') {
            return false;
        }
        String text = PathBytes.decode(name);
        return (inRoot && text.equals(STATE_DIRECTORY)) || TemporaryNames.isTemporary(text);
    }
}
