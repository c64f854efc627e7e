package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.access.SnapshotChecks;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.internal.index.DigestGroups;
import java.util.List;

/**
 * How far a snapshot is hashed, and how much of it is duplicated. Empty files count as duplicates of each other.
 *
 * {@snippet :
 * try (Snapshot snapshot = Snapshot.open(file)) {
 *     long reclaimableBytes = HashStatistics.of(snapshot).reclaimableBytes();
 * }
 * }
 *
 * @param hashedCount the number of files with a digest
 * @param pendingCount the number of files without one
 * @param duplicateCount the number of files whose digest and size another file has too
 * @param duplicateBytes the total size of those duplicates
 * @param reclaimableBytes what keeping only one file of each group would free
 */
public record HashStatistics(
        long hashedCount, long pendingCount, long duplicateCount, long duplicateBytes, long reclaimableBytes) {

    /**
     * Computes a snapshot's figures, by sorting the digests that repeat off the heap. It does not verify the checksum.
     *
     * @throws IllegalArgumentException if the snapshot has no hash table
     */
    public static HashStatistics of(Snapshot snapshot) throws SnapshotFormatException {
        var layouts = SnapshotChecks.requireComparableDigests(List.of(snapshot));
        long duplicates = 0;
        long total = 0;
        long reclaimable = 0;
        try (DigestGroups groups = new DigestGroups(layouts)) {
            groups.addRepeated();
            groups.sortByContent();
            for (long from = 0, to; from < groups.size(); from = to) {
                to = groups.groupEnd(from);
                if (to - from > 1) {
                    long size = groups.sizeBytes(from);
                    duplicates += to - from;
                    total = SaturatingMath.sum(total, SaturatingMath.product(size, to - from));
                    reclaimable = SaturatingMath.sum(reclaimable, SaturatingMath.product(size, to - from - 1));
                }
            }
            long hashed = groups.hashedCount();
            return new HashStatistics(hashed, snapshot.fileCount() - hashed, duplicates, total, reclaimable);
        }
    }
}
