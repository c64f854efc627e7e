package dev.cairn.dbfile.scan.internal.identity;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.SnapshotFormatException;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A directory's subtree without the disks mounted in it, whose files say nothing about the directory's own disk. */
public final class DiskArea {
    private final BytePath top;

    /** No mount in this set lies in another, so only the last one up to a path, in walk order, can hold that path. */
    private final NavigableSet<BytePath> innerMounts = new TreeSet<>();

    /** Takes the mount points of the whole tree. */
    public DiskArea(BytePath top, NavigableSet<BytePath> mountPoints) {
        this.top = top;
        for (BytePath mount : mountPoints.tailSet(top, false)) {
            if (!mount.isWithin(top)) {
                break;
            }
            if (!isOnInnerMount(mount)) {
                innerMounts.add(mount);
            }
        }
    }

    public static DiskArea withInnerMounts(BytePath top) {
        return new DiskArea(top, new TreeSet<>());
    }

    public BytePath top() {
        return top;
    }

    /** Whether an entry, which must lie below the top, is on none of the inner mounts. */
    public boolean holds(EntryCursor entry) throws SnapshotFormatException {
        return innerMounts.isEmpty() || !isOnInnerMount(entry.path());
    }

    private boolean isOnInnerMount(BytePath path) {
        BytePath mount = innerMounts.floor(path);
        return mount != null && path.isWithin(mount);
    }
}
