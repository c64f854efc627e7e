package dev.cairn.dbfile.scan;

import java.util.Optional;

/**
 * What a scan did.
 *
 * @param entryCount the number of entries in the snapshot
 * @param fileCount the number of regular files among them
 * @param totalBytes the total size of the regular files
 * @param hashedCount the number of files that this run hashed
 * @param hashedBytes the total size of the files that this run hashed
 * @param failedCount the number of entries {@linkplain Skipped skipped} for any other reason than that they vanished
 * @param vanishedCount the number of entries skipped because they had gone
 * @param changes how an update changed the snapshot; empty for any other call
 */
public record ScanResult(
        long entryCount,
        long fileCount,
        long totalBytes,
        long hashedCount,
        long hashedBytes,
        long failedCount,
        long vanishedCount,
        Optional<UpdateSummary> changes) {

    /**
     * Whether nothing needs the user's attention: no entry failed, and an update met no {@linkplain
     * ScanListener#suspect suspect} file. Entries that vanished do not count against it.
     */
    public boolean isComplete() {
        return failedCount == 0 && (changes.isEmpty() || changes.get().suspectCount() == 0);
    }
}
