package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.SaturatingMath;

/**
 * Counts and sizes of a snapshot's entries.
 *
 * {@snippet :
 * try (Snapshot snapshot = Snapshot.open(file)) {
 *     Statistics statistics = Statistics.of(snapshot);
 *     long totalBytes = statistics.totalBytes();
 * }
 * }
 *
 * @param directoryCount the number of directories, the root included
 * @param fileCount the number of regular files
 * @param totalBytes the total size of the regular files; it stops at {@link Long#MAX_VALUE}
 * @param largestBytes the size of the largest regular file
 */
public record Statistics(long directoryCount, long fileCount, long totalBytes, long largestBytes) {

    /**
     * Computes a snapshot's figures by reading every entry once. It does not verify the checksum.
     *
     * @throws SnapshotFormatException if an entry's offset or size is impossible
     */
    public static Statistics of(Snapshot snapshot) throws SnapshotFormatException {
        long directories = 0;
        long files = 0;
        long total = 0;
        long largest = 0;
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            int mode = entry.modeBits();
            if (ModeBits.isRegularFile(mode)) {
                long size = entry.sizeBytes();
                files++;
                total = SaturatingMath.sum(total, size);
                largest = Math.max(largest, size);
            } else if (ModeBits.isDirectory(mode)) {
                directories++;
            }
        }
        return new Statistics(directories, files, total, largest);
    }

    /** The mean size of a regular file, rounded down; 0 without any. */
    public long averageBytes() {
        return fileCount == 0 ? 0 : totalBytes / fileCount;
    }
}
