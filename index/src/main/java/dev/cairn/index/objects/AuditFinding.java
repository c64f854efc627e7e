package dev.cairn.index.objects;

import java.nio.file.Path;
import java.util.Optional;

/**
 * A content file that does not agree with the index.
 *
 * @param kind how
 * @param path of the file
 * @param key of its item; empty for an orphan
 */
public record AuditFinding(Kind kind, Path path, Optional<ObjectKey> key) {

    /** How a file and the index can disagree. */
    public enum Kind {
        /** The file has another size or checksum, or cannot be read. */
        CORRUPT,
        /** The file is gone. */
        MISSING,
        /** No item has this file. A crash can leave a few; after a salvage, one may be an object's only copy. */
        ORPHANED
    }
}
