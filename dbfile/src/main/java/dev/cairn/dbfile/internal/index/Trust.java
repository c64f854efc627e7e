package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/** What must hold of snapshots before anyone deletes a file or trusts a backup on their word. */
public final class Trust {
    private Trust() {}

    /** Verifies each checksum, unless that has been done since the snapshot was opened. */
    public static void requireSound(List<Snapshot> snapshots) throws SnapshotFormatException {
        for (Snapshot snapshot : snapshots) {
            Internals.indexes(snapshot).verifyChecksumOnce();
        }
    }

    /** Work whose results nobody sees until it is done. */
    public interface Preparation<R> {
        R run() throws IOException;
    }

    /** Like {@link #requireSound}, on another core while this one does the work. */
    public static <R> R requireSoundAfter(List<Snapshot> snapshots, Preparation<R> work) throws IOException {
        ForkJoinTask<?> verifying = ForkJoinTask.adapt(() -> {
                    requireSound(snapshots);
                    return null;
                })
                .fork();
        R result;
        try {
            result = work.run();
        } finally {
            verifying.quietlyJoin();
        }
        // Free if it passed, and otherwise this throws its failure here.
        requireSound(snapshots);
        return result;
    }

    /** Throws {@link IllegalArgumentException} unless all have digests of one algorithm. */
    public static List<SnapshotLayout> requireComparableDigests(List<Snapshot> snapshots) {
        Snapshot first = snapshots.getFirst();
        for (Snapshot snapshot : snapshots) {
            if (hashTable(snapshot).algorithm() != hashTable(first).algorithm()) {
                throw new IllegalArgumentException(snapshot.file() + ": its "
                        + hashTable(snapshot).algorithm().standardName() + " digests cannot be compared with the "
                        + hashTable(first).algorithm().standardName() + " digests of " + first.file());
            }
        }
        return snapshots.stream().map(Internals::layout).toList();
    }

    /** Throws {@link IllegalArgumentException} if there is none. */
    public static HashTable hashTable(Snapshot snapshot) {
        HashTable table = Internals.layout(snapshot).hashes();
        if (table == null) {
            throw new IllegalArgumentException(snapshot.file() + ": the snapshot has no hash table");
        }
        return table;
    }
}
