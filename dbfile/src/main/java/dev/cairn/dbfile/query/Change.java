package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Entry;
import java.util.Optional;
import java.util.Set;

/**
 * One difference between two snapshots. It is a copy, and stays valid after they are closed.
 *
 * @param kind what happened
 * @param left the entry on the left; empty if it was added
 * @param right the entry on the right; empty if it was removed
 * @param fields what differs in a {@link Kind#CHANGED} entry; at most {@link Field#OWNER} in a move; otherwise none
 * @param leftOwner the left entry's owner, if the comparison {@linkplain Diff#owners includes owners} and it is known
 * @param rightOwner the same for the right entry
 */
public record Change(
        Kind kind,
        Optional<Entry> left,
        Optional<Entry> right,
        Set<Field> fields,
        Optional<Owner> leftOwner,
        Optional<Owner> rightOwner) {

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
        DIGEST,
        /** The user or the group, if the comparison {@linkplain Diff#owners includes them} and both sides know them. */
        OWNER
    }

    /**
     * Who owns an entry.
     *
     * @param ownerId the numeric ID of the user
     * @param groupId the numeric ID of the group
     */
    public record Owner(long ownerId, long groupId) {}

    /** A change whose owners are not known. */
    public Change(Kind kind, Optional<Entry> left, Optional<Entry> right, Set<Field> fields) {
        this(kind, left, right, fields, Optional.empty(), Optional.empty());
    }

    /** The left entry, or the right one if that is all there is. */
    public Entry entry() {
        return left.or(() -> right).orElseThrow();
    }
}
