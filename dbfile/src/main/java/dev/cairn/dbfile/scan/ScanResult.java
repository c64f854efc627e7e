package dev.cairn.dbfile.scan;

/**
 * What a scan did.
 *
 * @param entryCount in the snapshot
 * @param fileCount of regular files among them
 * @param totalBytes their sizes together
 * @param hashedCount of files that this run read to their end
 * @param hashedBytes their sizes together
 * @param failedCount of entries {@linkplain Skipped skipped} as unreadable or changed
 * @param vanishedCount of entries skipped as gone
 */
public record ScanResult(
        long entryCount,
        long fileCount,
        long totalBytes,
        long hashedCount,
        long hashedBytes,
        long failedCount,
        long vanishedCount) {

    /** Whether everything that is there was read. */
    public boolean isComplete() {
        return failedCount == 0;
    }
}
