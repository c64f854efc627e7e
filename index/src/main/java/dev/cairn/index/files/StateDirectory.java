package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.io.OwnerKeepingDisk;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.index.internal.log.StoreLock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code .cairn} directory of a database that is open for writing, with its lock. All that it holds belongs to the
 * root's owner, and can be written by whoever can write the root, so that one user's visit locks no other out.
 */
final class StateDirectory {
    private static final int SUPERUSER = 0;
    private static final int GROUP_WRITES = 0020;
    private static final int ALL_WRITE = 0002;

    private final Path path;
    private final Disk disk;
    private final FileAccess model;
    private final DirectoryLock lock;
    private final @Nullable Object identity;

    private StateDirectory(Path path, Disk disk, FileAccess model, DirectoryLock lock, @Nullable Object identity) {
        this.path = path;
        this.disk = disk;
        this.model = model;
        this.lock = lock;
        this.identity = identity;
    }

    /** Creates the directory if need be, and locks it. The caller releases {@link #lock}. */
    static StateDirectory acquire(Disk plainDisk, Path root) throws IOException {
        Path path = root.resolve(ReservedNames.STATE_DIRECTORY);
        FileAccess model = modelFor(root, path);
        Disk disk = new OwnerKeepingDisk(plainDisk, created -> handOver(created, model));
        disk.createDirectories(path);
        Object identity = identityOf(path);
        DirectoryLock lock = StoreLock.acquire(root, path, disk);
        StateDirectory state = new StateDirectory(path, disk, model, lock, identity);
        state.handOverAll();
        return state;
    }

    /** In a directory that the superuser keeps for others, the database is that of whoever made it. */
    private static FileAccess modelFor(Path root, Path state) throws IOException {
        FileAccess ofRoot = FileAccess.of(root);
        return ofRoot.ownerId() == SUPERUSER && Files.isDirectory(state)
                ? new FileAccess(FileAccess.of(state).ownerId(), ofRoot.groupId(), ofRoot.mode())
                : ofRoot;
    }

    private static void handOver(Path file, FileAccess model) throws IOException {
        model.giveOwnerTo(file);
        // A sticky root is no exception: all who open the database must write the one lock and the one log.
        if ((model.mode() & (GROUP_WRITES | ALL_WRITE)) != 0) {
            FileAccess present = FileAccess.of(file, NOFOLLOW_LINKS);
            int rights = Files.isDirectory(file) ? 07 : 06;
            boolean allWrite = (model.mode() & ALL_WRITE) != 0;
            boolean groupWrites = allWrite || present.groupId() == model.groupId();
            present.withMode(present.mode() | (groupWrites ? rights << 3 : 0) | (allWrite ? rights : 0))
                    .giveModeTo(file);
        }
    }

    /** Takes in the lock file, and whatever an earlier visitor left as its own. */
    private void handOverAll() {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.toList()) {
                FileStatus status = FileStatus.of(file);
                // A second name of a file may be in a place where the root's owner has no rights.
                if (status.isDirectory() || (status.isRegularFile() && status.linkCount() == 1)) {
                    handOver(file, model);
                }
            }
        } catch (IOException | UncheckedIOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot hand " + path + " to its owner", failure);
        }
    }

    /** The same directory, with the same lock, after its root has been renamed. */
    StateDirectory at(Path root) {
        return new StateDirectory(root.resolve(ReservedNames.STATE_DIRECTORY), disk, model, lock, identity);
    }

    Path path() {
        return path;
    }

    /** The disk through which to write here. */
    Disk disk() {
        return disk;
    }

    DirectoryLock lock() {
        return lock;
    }

    /** After a rename, a restore or an unmount, the root's path leads to files that this log says nothing of. */
    void requireInPlace() throws IOException {
        boolean inPlace;
        try {
            inPlace = Objects.equals(identity, identityOf(path));
        } catch (NoSuchFileException gone) {
            inPlace = false;
        }
        if (!inPlace) {
            throw new FileSystemException(
                    path.toString(), null, "moved, replaced or deleted while the database is open");
        }
    }

    private static @Nullable Object identityOf(Path directory) throws IOException {
        return Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
    }
}
