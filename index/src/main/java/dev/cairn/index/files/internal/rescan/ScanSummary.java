package dev.cairn.index.files.internal.rescan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SequencedMap;

/**
 * What a scan found, beyond what its {@link ChangeListener} heard.
 *
 * @param unchangedCount how many items were found at their paths
 * @param changedCount how many entries were added, removed, or kept out as strangers
 * @param changedIds whether an ID has come, gone or moved, rather than only fingerprints
 * @param unreadable the directories that could not be listed, relative to the root and in the order of the walk
 */
public record ScanSummary(
        long unchangedCount, long changedCount, boolean changedIds, SequencedMap<Path, IOException> unreadable) {}
