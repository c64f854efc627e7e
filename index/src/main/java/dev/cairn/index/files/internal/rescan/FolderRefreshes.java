package dev.cairn.index.files.internal.rescan;

import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.tree.Fingerprint;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/** The new fingerprints of changed folders. They are logged at a scan's end, since recognition needs the old ones. */
final class FolderRefreshes {
    private final IntArrayList folders = new IntArrayList();

    /** Three numbers for each folder, since there may be too many for an object each. */
    private final LongArrayList fingerprints = new LongArrayList();

    void add(int folder, Fingerprint now) {
        folders.addInt(folder);
        fingerprints.addLong(now.inode());
        fingerprints.addLong(now.createdEpochNanos());
        fingerprints.addLong(now.stamp());
    }

    void apply(ItemIndex index) {
        for (int at = 0; at < folders.size(); at++) {
            Fingerprint now = new Fingerprint(
                    fingerprints.getLong(3 * at), fingerprints.getLong(3 * at + 1), fingerprints.getLong(3 * at + 2));
            index.refreshFingerprint(folders.getInt(at), now);
        }
    }
}
