package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A content file that does not agree with the index, or a damaged record of the index itself.
 *
 * @param kind what is wrong
 * @param path the content file, or the segment of the log that has the damaged record
 * @param key the key of the item; empty for an orphan
 */
public record AuditFinding(Kind kind, Path path, Optional<ObjectKey> key) {

    /** What can be wrong. Later releases may add constants. */
    public enum Kind {
        /** The content has another size or checksum, or reading it fails. */
        CORRUPT,
        /** The file is gone. */
        MISSING,
        /** No item has this file. A crash can leave a few; after a salvage, one may be an object's only copy. */
        ORPHANED,
        /** The file cannot be opened, as for lack of permission, so its content has not been checked. */
        UNREADABLE,
        /** The item's record in the log is damaged. The path is that of the segment. */
        DAMAGED_RECORD
    }

    static AuditFinding of(Kind kind, Path path, ItemBuffer item) {
        return new AuditFinding(kind, path, Optional.of(ObjectKey.from(item.key())));
    }

    static AuditFinding ofRecord(OpenStore store, ItemBuffer item) {
        return of(Kind.DAMAGED_RECORD, store.segmentOf(item), item);
    }
}
