package dev.cairn.dbfile.scan;

/**
 * What a scan did.
 *
 * @param entryCount the number of entries in the snapshot
 * @param fileCount the number of regular files among them
 * @param totalBytes the total size of the regular files
 * @param hashedCount the number of files that this run hashed
 * @param hashedBytes the total size of the files that this run hashed
 * @param failedCount the number of entries {@linkplain Skipped skipped} as unreadable or changed
 * @param vanishedCount the number of entries skipped because they had gone
 */
public record ScanResult(
        long entryCount,
        long fileCount,
        long totalBytes,
        long hashedCount,
        long hashedBytes,
        long failedCount,
        long vanishedCount) {

    /** Whether no entry was skipped as unreadable or changed. Entries that vanished do not count against it. */
    public boolean isComplete() {
        return failedCount == 0;
    }
}
