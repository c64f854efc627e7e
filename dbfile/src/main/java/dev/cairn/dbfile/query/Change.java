package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Entry;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One difference between two snapshots. It is a copy, and stays valid after they are closed. */
public final class Change {
    private final Kind kind;
    private final Optional<Entry> left;
    private final Optional<Entry> right;
    private final Set<Field> fields;
    private final Optional<Owner> leftOwner;
    private final Optional<Owner> rightOwner;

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

    Change(
            Kind kind,
            Optional<Entry> left,
            Optional<Entry> right,
            Set<Field> fields,
            Optional<Owner> leftOwner,
            Optional<Owner> rightOwner) {
        this.kind = kind;
        this.left = left;
        this.right = right;
        this.fields = fields;
        this.leftOwner = leftOwner;
        this.rightOwner = rightOwner;
    }

    /** What happened. */
    public Kind kind() {
        return kind;
    }

    /** The entry on the left; empty if it was added. */
    public Optional<Entry> left() {
        return left;
    }

    /** The entry on the right; empty if it was removed. */
    public Optional<Entry> right() {
        return right;
    }

    /** The left entry, or the right one if that is all there is. */
    public Entry entry() {
        return left.or(() -> right).orElseThrow();
    }

    /** What differs in a {@link Kind#CHANGED} entry. A move can have only {@link Field#OWNER}, and the others none. */
    public Set<Field> fields() {
        return fields;
    }

    /** Who owns the left entry, if the comparison {@linkplain Diff#owners includes owners} and that side knows. */
    public Optional<Owner> leftOwner() {
        return leftOwner;
    }

    /** Who owns the right entry, if the comparison {@linkplain Diff#owners includes owners} and that side knows. */
    public Optional<Owner> rightOwner() {
        return rightOwner;
    }

    private List<Object> parts() {
        return List.of(kind, left, right, fields, leftOwner, rightOwner);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Change change && parts().equals(change.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }

    @Override
    public String toString() {
        return "Change[kind=" + kind + ", left=" + left + ", right=" + right + ", fields=" + fields + "]";
    }
}
