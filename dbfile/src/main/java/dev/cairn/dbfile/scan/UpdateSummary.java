package dev.cairn.dbfile.scan;

/**
 * How an update changed a snapshot. A file here is any entry but a directory.
 *
 * @param addedCount the files that are new, new hard links included
 * @param removedCount the files that have gone
 * @param changedCount the files that have another type, size, mode, time, content or link target, moved or not
 * @param movedCount the files that have another path, including each file in a renamed folder
 * @param suspectCount the files that have other content under the same time, and were not accepted
 * @param keptCount the files that could not be seen, and are kept as they were
 */
public record UpdateSummary(
        long addedCount, long removedCount, long changedCount, long movedCount, long suspectCount, long keptCount) {}
