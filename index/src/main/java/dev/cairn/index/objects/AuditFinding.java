package dev.cairn.index.objects;

import dev.cairn.index.internal.log.LogFiles;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A content file that does not agree with the index, or a damaged record of the index itself.
 *
 * @param kind how
 * @param path of the content file, or of the segment of the log that has the damaged record
 * @param key of its item; empty for an orphan
 */
public record AuditFinding(Kind kind, Path path, Optional<ObjectKey> key) {

    /** How a file and the index can disagree. */
    public enum Kind {
        /** The content has another size or checksum, or cannot be read; or the record is damaged. */
        CORRUPT,
        /** The file is gone. */
        MISSING,
        /** No item has this file. A crash can leave a few; after a salvage, one may be an object's only copy. */
        ORPHANED
    }

    static AuditFinding of(Kind kind, Path path, ItemBuffer item) {
        return new AuditFinding(kind, path, Optional.of(ObjectKey.from(item.key())));
    }

    static AuditFinding ofRecord(OpenStore store, ItemBuffer item) {
        return of(Kind.CORRUPT, store.segmentOf(item), item);
    }

    /** Whether it is the item's record that is damaged, so that even a lookup of its key throws. */
    public boolean isInLog() {
        return kind == Kind.CORRUPT && LogFiles.isSegment(path);
    }
}
