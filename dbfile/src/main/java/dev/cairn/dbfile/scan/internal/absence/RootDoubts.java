package dev.cairn.dbfile.scan.internal.absence;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.scan.internal.identity.DiskArea;
import dev.cairn.dbfile.scan.internal.identity.DiskWitnesses;
import dev.cairn.dbfile.scan.internal.identity.Predecessors;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;
import dev.cairn.dbfile.scan.internal.walk.WalkScope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Looks for signs that an update has walked something other than the recorded tree, such as a wrong or absent disk. */
public record RootDoubts(Path root, SnapshotPair pair, Predecessors predecessors, WalkScope scope) {
    private static final DiskArea WHOLE_TREE = DiskArea.withInnerMounts(BytePath.ROOT);

    /** Returns what is wrong, as the rest of a sentence about the root, or null if nothing is. */
    @Nullable
    public String find() throws IOException {
        String wrongDisk = findWrongDisk();
        if (wrongDisk != null || pair.old().fileCount() == 0 || !pair.old().hasLostCompanion()) {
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
        if (pair.old().fileCount() == 0) {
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

    /** Goes by most of the files: a bare mount point may have one or two, such as a lock, and a copy nearly all. */
    private boolean hasLostItsDisk() throws IOException {
        return hasMountedRoot(pair.oldRows())
                && !hasMountedRoot(pair.newRows())
                && isReplacedInPlace()
                && mostFilesAreGone();
    }

    /** Goes by most of the files, since disks that are mounted in turn often share one or two, such as a label. */
    private boolean hasAnotherDisk() throws IOException {
        return new DiskWitnesses(pair).canTell(BytePath.ROOT)
                && isReplacedInPlace()
                && mostFilesAreGone()
                && !new DiskWitnesses(pair).showSameDisk(WHOLE_TREE);
    }

    private boolean isReplacedInPlace() throws IOException {
        return isAtRecordedPath() && isAnotherDirectory();
    }

    private boolean isAtRecordedPath() {
        return pair.old().origin().root().equals(pair.current().origin().root());
    }

    private boolean mostFilesAreGone() throws IOException {
        return RecordedFiles.in(WHOLE_TREE, scope, pair).mostAreGone();
    }

    /** A directory that had entries, and is now empty or gone, as a mount point is without its disk. */
    private @Nullable BytePath firstEmptiedDirectory() throws IOException {
        for (PairedWalk walk = pair.walk(); walk.next(); ) {
            if (walk.hasLeft() && walk.left().type() == FileType.DIRECTORY) {
                BytePath directory = walk.left().path();
                if (!pair.current().children(directory).next() && hasWantedChild(directory)) {
                    return directory;
                }
            }
        }
        return null;
    }

    private boolean hasWantedChild(BytePath directory) throws IOException {
        for (EntryCursor child = pair.old().children(directory); child.next(); ) {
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
        if (SnapshotChecks.hasFileAsRoot(pair.old()) && SnapshotChecks.hasFileAsRoot(pair.current())) {
            // An editor gives a file a new inode each time that it saves it.
            return false;
        }
        CompanionFile before = pair.oldRows();
        if (before == null || pair.current().entryCount() == 0 || !before.isKnown(0)) {
            return !isAtRecordedPath();
        }
        return !pair.hasSameInode(0, 0) || (isMountPoint() && !new DiskWitnesses(pair).showSameDisk(WHOLE_TREE));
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
