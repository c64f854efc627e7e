package dev.cairn.dbfile.scan.internal.absence;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.scan.internal.identity.DiskArea;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Tells files that were deleted before they could be hashed from those of a disk that is not mounted. Deleted files are
 * no failure, but those of an absent disk are still to be hashed.
 */
public record VanishedDisks(Snapshot snapshot, Path root) {
    /** The root, or else the recorded mount points, below which digests are pending and no recorded file exists. */
    public List<BytePath> find() throws IOException {
        if (SnapshotChecks.hasFileAsRoot(snapshot)) {
            return List.of();
        }
        if (hasVanished(DiskArea.withInnerMounts(BytePath.ROOT))) {
            return List.of(BytePath.ROOT);
        }
        List<BytePath> vanished = new ArrayList<>();
        NavigableSet<BytePath> mounts = new TreeSet<>(AbsentMounts.mountPointsOf(snapshot));
        for (BytePath mount : mounts) {
            if (hasVanished(new DiskArea(mount, mounts))) {
                vanished.add(mount);
            }
        }
        return vanished;
    }

    private boolean hasVanished(DiskArea area) throws IOException {
        boolean anyPending = false;
        for (EntryCursor entry = snapshot.subtree(area.top()); entry.next(); ) {
            if (entry.type() == FileType.REGULAR_FILE && area.holds(entry)) {
                if (!Files.notExists(root.resolve(entry.path().toPath()), LinkOption.NOFOLLOW_LINKS)) {
                    return false;
                }
                anyPending |= !entry.hasDigest();
            }
        }
        return anyPending;
    }
}
