package dev.cairn.dbfile.scan.internal.identity;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.SnapshotFormatException;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A directory and what is below it, without the disks mounted there, which say nothing of whether its own is present. */
public final class DiskArea {
    private final BytePath top;

    /** None lies in another, so only the last one up to a path can hold it. */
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

    /** For an entry below the top. */
    public boolean holds(EntryCursor entry) throws SnapshotFormatException {
        return innerMounts.isEmpty() || !isOnInnerMount(entry.path());
    }

    private boolean isOnInnerMount(BytePath path) {
        BytePath mount = innerMounts.floor(path);
        return mount != null && path.isWithin(mount);
    }
}
