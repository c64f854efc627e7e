package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.util.Optional;

/**
 * A regular file that {@link TreeScanner#verify} did not find as the snapshot describes it.
 *
 * @param path relative to the root
 * @param kind how it differs
 * @param cause the failure, if a call failed
 */
public record Discrepancy(BytePath path, Kind kind, Optional<IOException> cause) {

    /** How a file can differ from its entry. */
    public enum Kind {
        /**
         * Its size and time are as recorded but its digest is not, so either the content or the recorded digest is
         * damaged.
         */
        CORRUPT,
        /** Its type, size or time is not as recorded, so its content was not compared. */
        MODIFIED,
        /** It is gone. */
        MISSING,
        /** It could not be read. */
        UNREADABLE
    }
}
