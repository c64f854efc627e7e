package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Copies a file, a link or a directory and syncs it, with its modes and times of modification and without temporaries.
 * Each file and directory is private until it is whole, so the top is private until all is.
 */
final class TreeCopy extends SimpleFileVisitor<Path> {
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
        Files.walkFileTree(from, new TreeCopy(disk, from, to, purpose));
    }

    private boolean isLeftOut(Path path) {
        return !path.equals(from)
                && (TemporaryNames.isTemporary(String.valueOf(path.getFileName()))
                        || (purpose == Purpose.NEW_CONTENT && InnerDatabases.isStateDirectory(path)));
    }

    private Path copyOf(Path source) {
        return source.equals(from) ? to : to.resolve(source.subpath(from.getNameCount(), source.getNameCount()));
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
        // A temporary can vanish during the walk, because a failed overwrite deletes its own without the lock.
        return isLeftOut(file) ? FileVisitResult.CONTINUE : super.visitFileFailed(file, failure);
    }

    @Override
    public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) throws IOException {
        if (isLeftOut(directory)) {
            return FileVisitResult.SKIP_SUBTREE;
        }
        FileAccess.of(directory, NOFOLLOW_LINKS).createDirectory(disk, copyOf(directory));
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
        if (isLeftOut(file)) {
            return FileVisitResult.CONTINUE;
        }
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
        return FileVisitResult.CONTINUE;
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
    public FileVisitResult postVisitDirectory(Path directory, @Nullable IOException failure) throws IOException {
        super.postVisitDirectory(directory, failure);
        giveTime(directory, Files.getLastModifiedTime(directory));
        give(FileAccess.of(directory, NOFOLLOW_LINKS), directory);
        disk.syncDirectory(copyOf(directory));
        return FileVisitResult.CONTINUE;
    }

    /** Where all files have one owner, as on FAT and SMB, only that user may set their times. */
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
