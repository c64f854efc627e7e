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
         * It has other content or another size under the same time, or is suspect and has not been restored. If the digest has
         * no checksum in a companion, the damage may be to the digest instead.
         */
        CORRUPT,
        /** It is no longer a regular file, or has other content or another size under another time. */
        MODIFIED,
        /** It is gone. */
        MISSING,
        /**
         * It could not be read; or its recorded digest is damaged, and the cause is a {@code SnapshotFormatException}.
         */
        UNREADABLE
    }
}
