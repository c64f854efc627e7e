package dev.cairn.index.files.internal.rescan;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.internal.fileops.MountPoints;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The mounts below the root whose contents no scan has indexed yet. Their files were never put into the database, so
 * they must not be taken for strangers.
 *
 * <p>The fingerprint of a mount point is recorded only when all on its disk has been indexed. So a disk stays new
 * through any number of scans that index nothing. A disk without lasting inodes cannot be told from another, and is
 * always new.
 */
final class NewDisks {
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private final ItemIndex index;
    private final List<byte[]> mountPoints = new ArrayList<>();

    NewDisks(ItemIndex index) {
        this.index = index;
        Path root = index.paths().root();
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
        return index.tree().fingerprint(item).isSameFileAs(index.fingerprintOnDisk(item));
    }

    /**
     * Whether some item directly in a disk's top is still the file that was indexed. The top alone proves nothing,
     * since it looks the same on disks that were formatted in the same second. Nor do the directories that formatting
     * makes, which are born with the top or at a whole second.
     */
    private boolean hasWitness(int top) {
        ItemTree tree = index.tree();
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
        int item = index.tree().root;
        for (Path name : PathBytes.toPath(path)) {
            item = item == NONE ? NONE : index.tree().child(item, PathBytes.of(name));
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

    /** Clears the fingerprints of these mount points, so that a disk that is partly indexed does not count as whole. */
    void markAsNew() {
        for (byte[] path : mountPoints) {
            int item = itemAt(path);
            if (item != NONE && isUnchanged(item)) {
                index.log().apply(IdRecord.setFingerprint(index.tree().id(item), Fingerprint.NONE));
            }
        }
    }

    /** Records the fingerprints of the mount points whose whole disks a scan has indexed. */
    void markIndexed(RescanScope scope, Set<Path> unreadable) {
        for (byte[] path : mountPoints) {
            int item = itemAt(path);
            if (item != NONE && scope.coversAllBelow(path) && !unreadable.contains(PathBytes.toPath(path))) {
                index.refreshFingerprint(item, index.fingerprintOnDisk(item));
            }
        }
    }
}
