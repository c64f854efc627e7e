package dev.cairn.dbfile.internal.content;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A snapshot that a query reads, with its companion if it has one to use. */
public record Source(SnapshotLayout layout, @Nullable CompanionFile companion) {
    /** Takes the snapshot's own companion, which the first use verifies. */
    public Source(OpenSnapshot snapshot) {
        this(snapshot.layout(), snapshot.companion());
    }

    public static List<Source> of(List<Snapshot> snapshots) {
        return snapshots.stream().map(snapshot -> new Source(snapshot.inner())).toList();
    }

    /** Whether a row's digest is neither pending nor damaged, and so says something about its file. */
    public boolean hasSoundDigest(long row) {
        HashTable hashes = layout.hashes();
        return hashes != null
                && !hashes.isPending(row)
                && (companion == null || !companion.isDigestDamaged(hashes, row));
    }

    /** The hash table of a snapshot that is known to have one. */
    HashTable hashTable() {
        return Objects.requireNonNull(layout.hashes());
    }

    /** How many names a file had, inside the tree or not; 1 if that is not known. */
    long linkCount(long index) {
        return companion != null && companion.isKnown(index) ? companion.linkCount(index) : 1;
    }
}
