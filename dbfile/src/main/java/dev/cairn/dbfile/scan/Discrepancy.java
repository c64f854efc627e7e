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
         * It has other content or another size under the same time, or is suspect and has not been restored. If the
         * digest has no checksum in a companion, the damage may be to the digest instead.
         */
        CORRUPT,
        /** It is no longer a regular file, or has other content or another size under another time. */
        MODIFIED,
        /** It is gone. */
        MISSING,
        /** It could not be read. */
        UNREADABLE,
        /** Its recorded digest is damaged, so it was not read. The cause says where in the snapshot the damage is. */
        DAMAGED_DIGEST
    }

    static Discrepancy of(BytePath path, Kind kind) {
        return new Discrepancy(path, kind, Optional.empty());
    }

    static Discrepancy because(BytePath path, IOException cause) {
        return new Discrepancy(path, Skipped.meansGone(cause) ? Kind.MISSING : Kind.UNREADABLE, Optional.of(cause));
    }
}
