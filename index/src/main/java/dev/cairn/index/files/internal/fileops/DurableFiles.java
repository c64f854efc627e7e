package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Creates, copies, moves and deletes files and whole directories, and syncs the result. A directory appears or vanishes in
 * one rename, so a crash never leaves part of it under its name. Nothing is replaced, and no link is followed.
 *
 * <p>A method that throws has taken its change back, unless it throws {@link UnconfirmedChangeException}.
 */
record DurableFiles(Disk disk, Temporaries temporaries) {

    void create(Path path, boolean directory) throws IOException {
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

    /** Runs a step without which something new does not count, and deletes that again if the step fails. */
    void confirmCreation(Path path, DiskStep confirm) throws IOException {
        DiskStep.confirmOrUndo(path + " was created", confirm, () -> takeBack(path));
    }

    /** Deletes what has just been created. The disk is failing, so this does not insist on making that durable. */
    void takeBack(Path path) throws IOException {
        Path aside = removeName(path);
        trySyncParent(path);
        temporaries.erase(aside);
    }

    /** Copies as new content. */
    void copy(Path from, Path to) throws IOException {
        publish(stage(from, to, TreeCopy.Purpose.NEW_CONTENT), to);
    }

    /** Makes a whole, synced copy under a temporary name beside {@code to}, and returns that name. */
    Path stage(Path from, Path to, TreeCopy.Purpose purpose) throws IOException {
        Path staged = TemporaryNames.beside(to);
        try {
            TreeCopy.copy(disk, from, staged, purpose);
            return staged;
        } catch (IOException | RuntimeException | Error failure) {
            temporaries.erase(staged);
            throw failure;
        }
    }

    /** Gives a staged copy its name. */
    void publish(Path staged, Path to) throws IOException {
        try {
            disk.rename(staged, to);
        } catch (IOException failure) {
            temporaries.erase(staged);
            throw failure;
        }
        confirmCreation(to, () -> syncParent(to));
    }

    /** Renames durably. Returns false, having changed nothing, if the two paths are on different file systems. */
    boolean tryRename(Path from, Path to) throws IOException {
        return tryRename(from, to, () -> {});
    }

    /** The same, with a last step that the rename stands or falls with. */
    boolean tryRename(Path from, Path to, DiskStep lastStep) throws IOException {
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

    /** Deletes durably. What cannot be deleted from within a directory stays as a {@link Leftover}. */
    void delete(Path path) throws IOException {
        delete(path, _ -> {});
    }

    /** A last look at a directory that is being deleted, under its temporary name. If it throws, the directory stays. */
    interface LastLook {
        void at(Path aside) throws IOException;
    }

    void delete(Path path, LastLook lastLook) throws IOException {
        Seclusion.requirePossible(path);
        Path aside = removeName(path);
        try {
            lastLook.at(aside);
            syncParent(path);
        } catch (IOException failure) {
            // Only a directory is still there to be given its name back.
            if (!Files.isDirectory(aside, NOFOLLOW_LINKS)
                    || !DiskStep.tryUndo(() -> renameBack(aside, path), failure)) {
                // Its content stays until a later scan, because a crash may yet bring its name back.
                temporaries.discardLater(aside, failure);
                throw new UnconfirmedChangeException(path + " was deleted", failure);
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

    void syncParent(Path path) throws IOException {
        disk.syncDirectory(Objects.requireNonNull(path.getParent()));
    }

    private void trySyncParent(Path path) {
        try {
            syncParent(path);
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot sync the directory of " + path, failure);
        }
    }
}
