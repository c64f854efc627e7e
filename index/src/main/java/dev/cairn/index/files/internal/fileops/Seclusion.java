package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Hides the undeletable rest of a deleted directory from other users, even if its mode is not ours to change. */
final class Seclusion {
    private static final int GROUP_AND_OTHERS = 0077;

    private Seclusion() {}

    /** Refuses a directory that could be neither emptied nor hidden, since deleting it would only rename it. */
    static void requirePossible(Path path) throws IOException {
        if (Files.isDirectory(path, NOFOLLOW_LINKS) && !Files.isWritable(path) && !isEmpty(path)) {
            try {
                // Only a trial tells whether the process may change a mode, so this sets the one that is there.
                Files.setAttribute(path, "unix:mode", FileAccess.of(path).mode(), NOFOLLOW_LINKS);
            } catch (FileSystemException refused) {
                throw new AccessDeniedException(path.toString(), null, "nothing in it may be deleted");
            } catch (UnsupportedOperationException noModes) {
                // A file system without modes has no privacy to keep.
            }
        }
    }

    private static boolean isEmpty(Path directory) throws IOException {
        try (DirectoryStream<Path> children = Files.newDirectoryStream(directory)) {
            return !children.iterator().hasNext();
        }
    }

    /** Moves a temporary directory that others can enter into a new private one. Returns the path to delete later. */
    static Path hide(Disk disk, Path temporary) {
        Path cover = TemporaryNames.discardedBeside(temporary);
        try {
            if (Files.isDirectory(temporary, NOFOLLOW_LINKS) && isOpenToOthers(temporary)) {
                FileAccess.of(temporary).withMode(0700).createDirectory(disk, cover);
                return moveInto(disk, cover, temporary);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot hide the temporary " + temporary, failure);
        }
        return temporary;
    }

    private static Path moveInto(Disk disk, Path cover, Path temporary) throws IOException {
        DiskStep move = () -> {
            // On a file system without modes, each scan would otherwise add another cover.
            if (isOpenToOthers(cover)) {
                throw new FileSystemException(cover.toString(), null, "it cannot be made private");
            }
            disk.rename(temporary, cover.resolve("rest"));
        };
        DiskStep.cleanUpOnFailure(move, () -> disk.delete(cover));
        return cover;
    }

    private static boolean isOpenToOthers(Path directory) throws IOException {
        return (FileAccess.of(directory, NOFOLLOW_LINKS).mode() & GROUP_AND_OTHERS) != 0;
    }
}
