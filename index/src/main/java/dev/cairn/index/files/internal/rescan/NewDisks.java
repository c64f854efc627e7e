package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.core.internal.tree.PathBytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The mounts below the root whose contents no scan has indexed yet. Their files were never put into the database, so
 * {@link ScanPolicy#REMOVE_NEW} must not take them for strangers.
 *
 * <p>The fingerprint of a mount point is recorded only when all on its disk has been indexed. So a disk stays new through
 * any number of scans that only look, and one without lasting inodes, which cannot be told from another, is always new.
 */
final class NewDisks {
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final OpenDatabase database;
    private final List<byte[]> mountPoints = new ArrayList<>();

    NewDisks(OpenDatabase database) {
        this.database = database;
        Path root = database.locator.root();
        for (Path mount : MountPoints.within(root)) {
            byte[] path = PathBytes.of(root.relativize(mount));
            if (!mount.equals(root) && !isIndexed(path)) {
                mountPoints.add(path);
            }
        }
    }

    private boolean isIndexed(byte[] path) {
        int item = itemAt(path);
        return item != NONE && isUnchanged(item) && hasWitness(item);
    }

    private boolean isUnchanged(int item) {
        return database.tree
                .fingerprint(item)
                .isSameFileAs(database.fingerprinter.of(database.locator.absolutePath(item)));
    }

    /**
     * Disks that were formatted in the same second have tops that look the same, so an item in the top must still be the
     * file that was indexed. What the formatting made does not count: it was born with the top, or at a whole second.
     */
    private boolean hasWitness(int top) {
        ItemTree tree = database.tree;
        long topBirth = tree.fingerprint(top).createdEpochNanos();
        for (int item = tree.firstChild(top); item != NONE; item = tree.nextSibling(item)) {
            long birth = tree.fingerprint(item).createdEpochNanos();
            boolean mayBeAsOldAsTheDisk =
                    tree.isDirectory(item) && (birth == topBirth || birth % NANOS_PER_SECOND == 0);
            if (!mayBeAsOldAsTheDisk && isUnchanged(item)) {
                return true;
            }
        }
        return false;
    }

    private int itemAt(byte[] path) {
        int item = database.tree.root;
        for (Path name : PathBytes.toPath(path)) {
            item = item == NONE ? NONE : database.tree.child(item, PathBytes.of(name));
        }
        return item;
    }

    boolean hasMountPointAt(byte[] path) {
        for (byte[] mountPoint : mountPoints) {
            if (Arrays.equals(mountPoint, path)) {
                return true;
            }
        }
        return false;
    }

    boolean isEmpty() {
        return mountPoints.isEmpty();
    }

    /** Whether a path lies on one of these disks. */
    boolean hold(byte[] path) {
        for (byte[] mountPoint : mountPoints) {
            if (PathBytes.isWithin(path, mountPoint)) {
                return true;
            }
        }
        return false;
    }

    /** For the end of any scan. It may have indexed a part of a disk, which must not then vouch for the whole. */
    void markAsNew() {
        for (byte[] path : mountPoints) {
            int item = itemAt(path);
            if (item != NONE && isUnchanged(item)) {
                database.log.apply(IdRecord.setFingerprint(database.tree.id(item), Fingerprint.NONE));
            }
        }
    }

    /** For the end of a scan that has indexed all that it could list in its scope. */
    void markIndexed(ScanScope scope, List<ScanReport.Unreadable> unreadable) {
        for (byte[] path : mountPoints) {
            int item = itemAt(path);
            Path relative = PathBytes.toPath(path);
            if (item != NONE
                    && scope.coversAllBelow(path)
                    && unreadable.stream().noneMatch(hidden -> hidden.path().equals(relative))) {
                database.refreshFingerprint(item, database.fingerprinter.of(database.locator.absolutePath(item)));
            }
        }
    }
}
