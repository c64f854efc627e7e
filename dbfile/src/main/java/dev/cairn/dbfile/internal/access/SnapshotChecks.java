package dev.cairn.dbfile.internal.access;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/** What must hold of snapshots before anyone deletes a file or trusts a backup on their word. */
public final class SnapshotChecks {
    private SnapshotChecks() {}

    /** Verifies each checksum, unless that has been done since the snapshot was opened. */
    public static void verifyChecksumsOnce(List<Snapshot> snapshots) throws SnapshotFormatException {
        for (Snapshot snapshot : snapshots) {
            SnapshotAccess.indexes(snapshot).verifyChecksumOnce();
        }
    }

    /** Like {@link #verifyChecksumsOnce}, on another core while this one does the work. */
    public static <R> R verifyChecksumsDuring(List<Snapshot> snapshots, ThrowingSupplier<R, IOException> work)
            throws IOException {
        ForkJoinTask<?> verifying = ForkJoinTask.adapt(() -> {
                    verifyChecksumsOnce(snapshots);
                    return null;
                })
                .fork();
        R result;
        try {
            result = work.get();
        } finally {
            verifying.quietlyJoin();
        }
        // Free if it passed, and otherwise this throws its failure here.
        verifyChecksumsOnce(snapshots);
        return result;
    }

    /** Throws {@link IllegalArgumentException} unless all have digests of one algorithm. */
    public static List<SnapshotLayout> requireComparableDigests(List<Snapshot> snapshots) {
        Snapshot first = snapshots.getFirst();
        for (Snapshot snapshot : snapshots) {
            if (requireHashTable(snapshot).algorithm()
                    != requireHashTable(first).algorithm()) {
                throw new IllegalArgumentException(snapshot.file() + ": its "
                        + requireHashTable(snapshot).algorithm().standardName()
                        + " digests cannot be compared with the "
                        + requireHashTable(first).algorithm().standardName() + " digests of " + first.file());
            }
        }
        return snapshots.stream().map(SnapshotAccess::layout).toList();
    }

    /** Throws {@link IllegalArgumentException} if there is none. */
    public static HashTable requireHashTable(Snapshot snapshot) {
        HashTable table = SnapshotAccess.layout(snapshot).hashes();
        if (table == null) {
            throw new IllegalArgumentException(snapshot.file() + ": the snapshot has no hash table");
        }
        return table;
    }
}
