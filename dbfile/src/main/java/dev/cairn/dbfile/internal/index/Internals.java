package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets this module's other packages see inside a {@link Snapshot} without its having to show callers. */
public final class Internals {
    // Set when Snapshot is initialised, and so before anyone has a snapshot to ask about.
    private static @Nullable Access access;

    /** Implemented beside {@link Snapshot}. */
    public interface Access {
        SnapshotLayout layout(Snapshot snapshot);

        SnapshotIndexes indexes(Snapshot snapshot);

        EntryCursor cursor(Snapshot snapshot, Route route);

        PathBuffer path(EntryCursor cursor) throws SnapshotFormatException;

        boolean areIdentical(EntryCursor a, EntryCursor b) throws SnapshotFormatException;

        long row(EntryCursor cursor, HashTable table) throws SnapshotFormatException;
    }

    private Internals() {}

    public static void install(Access implementation) {
        access = implementation;
    }

    private static Access access() {
        return Objects.requireNonNull(access);
    }

    public static SnapshotLayout layout(Snapshot snapshot) {
        return access().layout(snapshot);
    }

    public static SnapshotIndexes indexes(Snapshot snapshot) {
        return access().indexes(snapshot);
    }

    public static EntryCursor cursor(Snapshot snapshot, Route route) {
        return access().cursor(snapshot, route);
    }

    /** The cursor's own copy of its current path, valid until it moves. */
    public static PathBuffer path(EntryCursor cursor) throws SnapshotFormatException {
        return access().path(cursor);
    }

    static boolean areIdentical(EntryCursor a, EntryCursor b) throws SnapshotFormatException {
        return access().areIdentical(a, b);
    }

    /** The row in its snapshot's hash table of the regular file that the cursor is on. */
    public static long row(EntryCursor cursor, HashTable table) throws SnapshotFormatException {
        return access().row(cursor, table);
    }
}
