package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Entry;
import java.util.Optional;
import java.util.Set;

/**
 * One difference between two snapshots.
 *
 * @param kind what happened
 * @param left the entry on the left; empty if it was added
 * @param right the entry on the right; empty if it was removed
 * @param fields what differs, for {@link Kind#CHANGED}; otherwise empty
 */
public record Change(Kind kind, Optional<Entry> left, Optional<Entry> right, Set<Field> fields) {

    /** What happened to a path, going from left to right. */
    public enum Kind {
        /** Only the left has it. */
        REMOVED,
        /** Only the right has it. */
        ADDED,
        /** Both have it, and it differs. */
        CHANGED,
        /** A removed file and an added one have the same content. */
        MOVED
    }

    /** What can differ between entries with the same path. */
    public enum Field {
        /** The type or the permissions. */
        MODE,
        /** The size in bytes. */
        SIZE,
        /** The instant of last modification, whatever zones it was stored in. */
        TIME,
        /**
         * The content: a file's digest, where both entries have one of the same algorithm, or a symbolic link's target,
         * where both snapshots have a companion file that knows it.
         */
        DIGEST
    }

    /** The left entry, or the right one if that is all there is. */
    public Entry entry() {
        return left.or(() -> right).orElseThrow();
    }
}
