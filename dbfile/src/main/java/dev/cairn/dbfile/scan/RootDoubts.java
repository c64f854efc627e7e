package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.FileRoots;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Looks for signs that an update has walked something other than the recorded tree, such as a wrong or absent disk. */
record RootDoubts(Path root, Snapshot old, Snapshot current, Predecessors predecessors, ScanScope scope) {
    private static final DiskArea WHOLE_TREE = DiskArea.withInnerMounts(BytePath.ROOT);

    /** Returns what is wrong, as the rest of a sentence about the root, or null if nothing is. */
    @Nullable
    String find() throws IOException {
        String wrongDisk = findWrongDisk();
        if (wrongDisk != null || old.fileCount() == 0 || !old.hasLostCompanion()) {
            return wrongDisk;
        }
        BytePath emptied = firstEmptiedDirectory();
        return emptied == null
                ? null
                : "has nothing left in " + emptied
                        + ", and without the companion that cannot be told from an absent disk";
    }

    /** As {@link #find}, for the root's own disk alone. */
    @Nullable
    String findWrongDisk() throws IOException {
        if (old.fileCount() == 0) {
            return null;
        }
        if (!predecessors.anyRecordedFileIsHere() && isAnotherDirectory()) {
            return "is another directory than before, and has none of the recorded files";
        }
        if (hasLostItsDisk()) {
            return "is no longer a mount point, and lacks most of the recorded files";
        }
        if (hasAnotherDisk()) {
            return "is another directory than before, and lacks most of the recorded files";
        }
        return null;
    }

    /** A file or two, such as a lock, may also lie in the bare mount point. A copy of the disk has most of its files. */
    private boolean hasLostItsDisk() throws IOException {
        return hasMountedRoot(predecessors.oldInner().companion())
                && !hasMountedRoot(predecessors.newRows())
                && isReplacedInPlace()
                && mostFilesAreGone();
    }

    /** Disks that take turns often share a file or two as well, such as a label. */
    private boolean hasAnotherDisk() throws IOException {
        return new DiskWitnesses(old, current).canTell(BytePath.ROOT)
                && isReplacedInPlace()
                && mostFilesAreGone()
                && !new DiskWitnesses(old, current).showSameDisk(WHOLE_TREE);
    }

    private boolean isReplacedInPlace() throws IOException {
        return old.origin().root().equals(current.origin().root()) && isAnotherDirectory();
    }

    private boolean mostFilesAreGone() throws IOException {
        return RecordedFiles.in(WHOLE_TREE, scope, old, current).mostAreGone();
    }

    /** A directory that had entries, and is now empty or gone, as a mount point is without its disk. */
    private @Nullable BytePath firstEmptiedDirectory() throws IOException {
        for (PairedWalk walk = new PairedWalk(old.subtree(BytePath.ROOT), current.cursor()); walk.next(); ) {
            if (walk.hasLeft() && walk.left().type() == FileType.DIRECTORY) {
                BytePath directory = walk.left().path();
                if (!current.children(directory).next() && hasWantedChild(directory)) {
                    return directory;
                }
            }
        }
        return null;
    }

    private boolean hasWantedChild(BytePath directory) throws IOException {
        for (EntryCursor child = old.children(directory); child.next(); ) {
            if (scope.reaches(child.path(), child.type() == FileType.DIRECTORY)) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasMountedRoot(@Nullable CompanionFile companion) {
        return companion != null && companion.description().rootIsMountPoint();
    }

    private boolean isAnotherDirectory() throws IOException {
        if (FileRoots.hasFileAsRoot(old) && FileRoots.hasFileAsRoot(current)) {
            // An editor gives a file a new inode each time that it saves it.
            return false;
        }
        CompanionFile before = predecessors.oldInner().companion();
        if (before == null || current.entryCount() == 0 || !before.isKnown(0)) {
            return !old.origin().root().equals(current.origin().root());
        }
        return !predecessors.hasSameInode(0, 0)
                || (isMountPoint() && !new DiskWitnesses(old, current).showSameDisk(WHOLE_TREE));
    }

    private boolean isMountPoint() {
        try {
            Path real = root.toRealPath();
            return real.getParent() == null || !Files.getFileStore(real).equals(Files.getFileStore(real.getParent()));
        } catch (IOException unknown) {
            return true;
        }
    }
}
