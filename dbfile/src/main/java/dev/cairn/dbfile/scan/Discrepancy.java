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
        /** The same size and time, and another digest: nothing changed it on purpose, or the digest is damaged. */
        CORRUPT,
        /** Another type, size or time. It was not read. */
        MODIFIED,
        /** It is gone. */
        MISSING,
        /** It could not be read. */
        UNREADABLE
    }
}
