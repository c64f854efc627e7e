package dev.cairn.dbfile.internal.checks;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.FormatException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/** What a query checks before it answers, since people delete files and trust backups because of its answer. */
public final class SnapshotChecks {
    private SnapshotChecks() {}

    /** Whether it is the snapshot of a single file, whose only entry is {@code .} and is no directory. */
    public static boolean hasFileAsRoot(Snapshot snapshot) throws SnapshotFormatException {
        EntryCursor top = snapshot.cursor();
        return snapshot.entryCount() == 1
                && top.next()
                && top.type() != FileType.DIRECTORY
                && top.path().equals(BytePath.ROOT);
    }

    /** Verifies each checksum, unless that has been done since the snapshot was opened. */
    public static void verifyChecksumsOnce(List<Snapshot> snapshots) throws FormatException {
        for (Snapshot snapshot : snapshots) {
            snapshot.inner().indexes().verifyChecksumOnce();
        }
    }

    /**
     * Runs {@code work} while another thread verifies the checksums, and returns its result only if they match. The
     * work may be reading a damaged file, so it must show its results to nobody.
     */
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
        // This is free if the other thread succeeded. Otherwise it fails again, on the caller's thread.
        verifyChecksumsOnce(snapshots);
        return result;
    }

    /** Throws {@link IllegalArgumentException} unless all the snapshots have digests of one algorithm. */
    public static void requireComparableDigests(List<Snapshot> snapshots) {
        Snapshot first = snapshots.getFirst();
        for (Snapshot snapshot : snapshots) {
            if (requireAlgorithm(snapshot) != requireAlgorithm(first)) {
                throw new IllegalArgumentException(
                        snapshot.file() + ": its " + requireAlgorithm(snapshot).standardName()
                                + " digests cannot be compared with the "
                                + requireAlgorithm(first).standardName() + " digests of " + first.file());
            }
        }
    }

    /** Returns the algorithm of the snapshot's hash table, or throws {@link IllegalArgumentException} without one. */
    public static HashAlgorithm requireAlgorithm(Snapshot snapshot) {
        return snapshot.hashAlgorithm()
                .orElseThrow(() -> new IllegalArgumentException(snapshot.file() + ": the snapshot has no hash table"));
    }
}
