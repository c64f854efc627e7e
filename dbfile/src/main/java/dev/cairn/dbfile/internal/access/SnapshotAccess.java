package dev.cairn.dbfile.internal.access;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.index.EntrySequence;
import dev.cairn.dbfile.internal.index.SnapshotIndexes;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives this module's other packages the package-private parts of {@link Snapshot} and {@link EntryCursor}, so that
 * those need not become public API.
 */
public final class SnapshotAccess {
    // Set when Snapshot is initialised, and so before anyone has a snapshot to ask about.
    private static @Nullable Provider provider;

    /** Implemented inside {@link Snapshot}, where the package-private members can be reached. */
    public interface Provider {
        SnapshotLayout layout(Snapshot snapshot);

        SnapshotIndexes indexes(Snapshot snapshot);

        EntryCursor cursor(Snapshot snapshot, EntrySequence sequence);

        PathBuffer path(EntryCursor cursor) throws SnapshotFormatException;

        boolean areIdentical(EntryCursor a, EntryCursor b) throws SnapshotFormatException;

        long row(EntryCursor cursor, HashTable table) throws SnapshotFormatException;

        @Nullable
        CompanionFile companion(Snapshot snapshot);

        CompanionLookup companionLookup(Snapshot snapshot);

        Snapshot open(Path file, Path companionFile) throws IOException;

        DigestWriter digestWriter(Disk disk, Path file) throws IOException;

        DigestWriter digestWriter(Disk disk, Path file, Path companionFile) throws IOException;
    }

    private SnapshotAccess() {}

    /**
     * Called by the static initialiser of {@link Snapshot}.
     *
     * @throws IllegalStateException on a second call, which would redirect the reads of every open snapshot
     */
    public static synchronized void install(Provider implementation) {
        if (provider != null) {
            throw new IllegalStateException("snapshot access is already installed: "
                    + provider.getClass().getName());
        }
        provider = implementation;
    }

    private static Provider provider() {
        return Objects.requireNonNull(provider);
    }

    public static SnapshotLayout layout(Snapshot snapshot) {
        return provider().layout(snapshot);
    }

    public static SnapshotIndexes indexes(Snapshot snapshot) {
        return provider().indexes(snapshot);
    }

    public static EntryCursor cursor(Snapshot snapshot, EntrySequence sequence) {
        return provider().cursor(snapshot, sequence);
    }

    /** The cursor's own copy of its current path, valid until it moves. */
    public static PathBuffer path(EntryCursor cursor) throws SnapshotFormatException {
        return provider().path(cursor);
    }

    static boolean areIdentical(EntryCursor a, EntryCursor b) throws SnapshotFormatException {
        return provider().areIdentical(a, b);
    }

    /** The row in its snapshot's hash table of the regular file that the cursor is on. */
    public static long row(EntryCursor cursor, HashTable table) throws SnapshotFormatException {
        return provider().row(cursor, table);
    }

    /** The snapshot's verified companion, or null if it has none to use. */
    public static @Nullable CompanionFile companion(Snapshot snapshot) {
        return provider().companion(snapshot);
    }

    /** What can be used of the snapshot's companion, even if not all of it can. */
    public static CompanionLookup companionLookup(Snapshot snapshot) {
        return provider().companionLookup(snapshot);
    }

    /** Opens a snapshot whose companion is not beside it, as both are before they are published. */
    public static Snapshot open(Path file, Path companionFile) throws IOException {
        return installedProvider().open(file, companionFile);
    }

    /** Opens a snapshot to fill in digests, and writes their checksums through a disk that a test may have replaced. */
    public static DigestWriter digestWriter(Disk disk, Path file) throws IOException {
        return installedProvider().digestWriter(disk, file);
    }

    /** Opens a snapshot and its companion, both still under their temporary names, to fill in digests. */
    public static DigestWriter digestWriter(Disk disk, Path file, Path companionFile) throws IOException {
        return installedProvider().digestWriter(disk, file, companionFile);
    }

    /** For a call that may come before anyone has a snapshot. */
    private static Provider installedProvider() {
        try {
            MethodHandles.lookup().ensureInitialized(Snapshot.class);
        } catch (IllegalAccessException impossible) {
            throw new AssertionError(impossible);
        }
        return provider();
    }
}
