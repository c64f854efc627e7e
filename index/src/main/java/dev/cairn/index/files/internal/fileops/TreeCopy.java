package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileAccess;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;

/**
 * Copies a file, a link or a directory and syncs it, with its modes and times of modification and without temporaries.
 * Each file and directory gets its mode only when it is complete, so no other user can see a partial copy.
 */
final class TreeCopy implements FolderWalk.Visitor {
    enum Purpose {
        /** The copy is new content: it belongs to this process, and the state of any database is left out. */
        NEW_CONTENT,
        /** The copy takes the original's place, so it keeps all that a rename would: owners, and databases' IDs. */
        MOVE
    }

    private final Disk disk;
    private final Path from;
    private final Path to;
    private final Purpose purpose;

    private TreeCopy(Disk disk, Path from, Path to, Purpose purpose) {
        this.disk = disk;
        this.from = from;
        this.to = to;
        this.purpose = purpose;
    }

    static void copy(Disk disk, Path from, Path to, Purpose purpose) throws IOException {
        FolderWalk.walk(from, new TreeCopy(disk, from, to, purpose));
    }

    private Path copyOf(Path source) {
        return source.equals(from) ? to : to.resolve(source.subpath(from.getNameCount(), source.getNameCount()));
    }

    @Override
    public boolean enter(Path directory) throws IOException {
        if (purpose == Purpose.NEW_CONTENT && !directory.equals(from) && InnerDatabases.isStateDirectory(directory)) {
            return false;
        }
        FileAccess.of(directory, NOFOLLOW_LINKS).createDirectory(disk, copyOf(directory));
        return true;
    }

    @Override
    public void visitFile(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
        if (attributes.isSymbolicLink()) {
            Files.createSymbolicLink(copyOf(file), Files.readSymbolicLink(file));
            if (purpose == Purpose.MOVE) {
                FileAccess.of(file, NOFOLLOW_LINKS).giveOwnerTo(copyOf(file));
            }
        } else if (attributes.isRegularFile()) {
            copyFile(file, attributes);
        } else {
            throw new FileSystemException(file.toString(), null, "a pipe, socket or device cannot be copied");
        }
    }

    private void copyFile(Path file, BasicFileAttributes attributes) throws IOException {
        FileAccess access = FileAccess.of(file, NOFOLLOW_LINKS);
        try (DiskFile copy = access.createFile(disk, copyOf(file))) {
            // A database's lock is not read, because closing it would drop a POSIX lock that this process has on it.
            if (!isDatabaseLock(file)) {
                try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS);
                        OutputStream out = new DiskOutputStream(copy, 0)) {
                    in.transferTo(out);
                }
            }
            giveTime(file, attributes.lastModifiedTime());
            give(access, file);
            if (purpose == Purpose.MOVE) {
                // The original is about to be deleted, which needs a copy that is known to last.
                copy.sync();
            } else {
                copy.syncIfSupported();
            }
        }
    }

    private boolean isDatabaseLock(Path file) {
        return purpose == Purpose.MOVE
                && !file.equals(from)
                && file.endsWith(DirectoryLock.FILE_NAME)
                && InnerDatabases.isStateDirectory(Objects.requireNonNull(file.getParent()));
    }

    @Override
    public void leave(Path directory) throws IOException {
        giveTime(directory, Files.getLastModifiedTime(directory));
        give(FileAccess.of(directory, NOFOLLOW_LINKS), directory);
        disk.syncDirectory(copyOf(directory));
    }

    /** A refusal is no failure: where all files have one owner, as on FAT and SMB, only that user may set times. */
    private void giveTime(Path source, FileTime modified) throws IOException {
        try {
            Files.setLastModifiedTime(copyOf(source), modified);
        } catch (FileSystemException refused) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot keep the time of " + source, refused);
        }
    }

    private void give(FileAccess access, Path source) throws IOException {
        if (purpose == Purpose.MOVE) {
            access.giveTo(copyOf(source));
        } else {
            access.giveModeTo(copyOf(source));
        }
    }
}
