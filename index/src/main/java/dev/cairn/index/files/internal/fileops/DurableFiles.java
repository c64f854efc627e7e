package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Creates, copies, moves and deletes files and whole directories, and syncs the result. A directory appears or vanishes
 * in one rename, so a crash never leaves part of it under its name. Only an overwrite replaces anything, and no link is
 * followed.
 *
 * <p>A method that throws has taken its change back, unless it throws {@link UnconfirmedException}.
 */
public final class DurableFiles {
    private final Disk disk;
    private final Temporaries temporaries;

    /** The temporaries of the overwrites under way. They begin under a shared lock and end under none. */
    private final Set<FileReplacement> overwrites = ConcurrentHashMap.newKeySet();

    public DurableFiles(Disk disk) {
        this.disk = disk;
        this.temporaries = new Temporaries(disk);
    }

    public Disk disk() {
        return disk;
    }

    public Temporaries temporaries() {
        return temporaries;
    }

    /** Begins to replace a regular file's content. The caller closes the result. */
    public PendingOverwrite beginOverwrite(Path target) throws IOException {
        FileReplacement replacement = FileReplacement.replace(disk, target);
        overwrites.add(replacement);
        return new PendingOverwrite(disk, target, replacement, () -> overwrites.remove(replacement));
    }

    /**
     * Unlinks the temporaries of the overwrites under way below a path. A temporary that moved with its directory could
     * not be cleaned up by name. Its content stays readable through the open file.
     */
    public void unlinkOverwritesBelow(Path path) throws IOException {
        for (FileReplacement overwrite : overwrites) {
            if (overwrite.temporary().startsWith(path)) {
                overwrite.unlink();
            }
        }
    }

    public void create(Path path, boolean directory) throws IOException {
        if (directory) {
            disk.createDirectory(path);
            confirmCreation(path, () -> syncParent(path));
        } else {
            DiskFile file = disk.create(path);
            confirmCreation(path, () -> {
                try (file) {
                    file.sync();
                }
                syncParent(path);
            });
        }
    }

    /** Runs a step that completes the creation of a path, and deletes the path again if the step fails. */
    public void confirmCreation(Path path, DiskStep confirm) throws IOException {
        DiskStep.confirmOrUndo(path + " was created", confirm, () -> takeBack(path));
    }

    /** Deletes what has just been created. The disk is failing, so this does not insist on making that durable. */
    public void takeBack(Path path) throws IOException {
        Path aside = removeName(path);
        trySyncParent(path);
        temporaries.erase(aside);
    }

    /** Copies a file, link or directory to a free name, as {@link TreeCopy.Purpose#NEW_CONTENT}. */
    public void copy(Path from, Path to) throws IOException {
        publish(stage(from, to, TreeCopy.Purpose.NEW_CONTENT), to);
    }

    /** Makes a whole, synced copy under a temporary name beside {@code to}, and returns that name. */
    Path stage(Path from, Path to, TreeCopy.Purpose purpose) throws IOException {
        Path staged = TemporaryNames.beside(to);
        DiskStep.cleanUpOnFailure(() -> TreeCopy.copy(disk, from, staged, purpose), () -> temporaries.erase(staged));
        return staged;
    }

    /** Gives a staged copy its name. */
    void publish(Path staged, Path to) throws IOException {
        DiskStep.cleanUpOnFailure(() -> disk.rename(staged, to), () -> temporaries.erase(staged));
        confirmCreation(to, () -> syncParent(to));
    }

    /** Renames durably. Returns false, having changed nothing, if the two paths are on different file systems. */
    public boolean tryRename(Path from, Path to) throws IOException {
        return tryRename(from, to, () -> {});
    }

    /** Renames as the other method does and then runs a last step. If that step fails, the rename is taken back. */
    public boolean tryRename(Path from, Path to, DiskStep lastStep) throws IOException {
        unlinkOverwritesBelow(from);
        try {
            disk.rename(from, to);
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            return false;
        }
        DiskStep confirm = () -> {
            syncParent(to);
            if (!Objects.equals(from.getParent(), to.getParent())) {
                syncParent(from);
            }
            lastStep.run();
        };
        DiskStep.confirmOrUndo(from + " was moved to " + to, confirm, () -> renameBack(to, from));
        temporaries.moved(from, to);
        return true;
    }

    private void renameBack(Path present, Path former) throws IOException {
        disk.rename(present, former);
        trySyncParent(former);
    }

    /** Deletes durably. What cannot be deleted from within a directory stays in {@link Temporaries#leftovers}. */
    public void delete(Path path) throws IOException {
        delete(path, _ -> {});
    }

    /** Examines a directory under its temporary name, before it is erased. If this throws, the directory stays. */
    interface LastCheck {
        void run(Path aside) throws IOException;
    }

    void delete(Path path, LastCheck lastCheck) throws IOException {
        unlinkOverwritesBelow(path);
        Seclusion.requirePossible(path);
        Path aside = removeName(path);
        try {
            lastCheck.run(aside);
            syncParent(path);
        } catch (IOException failure) {
            // Only a directory is still there to be given its name back.
            if (!Files.isDirectory(aside, NOFOLLOW_LINKS)
                    || !DiskStep.tryUndo(() -> renameBack(aside, path), failure)) {
                // The directory's content stays until a later scan, because a crash may yet bring its name back.
                temporaries.discardLater(aside, failure);
                throw new UnconfirmedException(path + " was deleted", failure);
            }
            throw failure;
        }
        temporaries.erase(aside);
    }

    /** Frees a name at once. A directory gets the temporary name that this returns, and anything else is unlinked. */
    private Path removeName(Path path) throws IOException {
        Path aside = TemporaryNames.beside(path);
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            disk.rename(path, aside);
        } else {
            disk.delete(path);
        }
        return aside;
    }

    public void syncParent(Path path) throws IOException {
        disk.syncDirectory(Objects.requireNonNull(path.getParent()));
    }

    private void trySyncParent(Path path) {
        DiskStep.ifPossible("sync the directory of", path, () -> syncParent(path));
    }
}
