package dev.cairn.index.internal.store;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.io.Inode;
import dev.cairn.index.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A writer's hold on the directory of a store. It keeps four rules:
 *
 * <ul>
 *   <li>There is one writer, which has the directory's lock until it closes this.
 *   <li>The store stays in place. After a rename, a restore or an unmount, its paths may lead into another store, so
 *       {@link #disk} changes nothing by name from then on.
 *   <li>Whatever {@link #disk} creates goes to the {@linkplain StoreOwner store's owner}.
 *   <li>A file that is changed in place is not shared with a copy of the store; see {@link #unshare}.
 * </ul>
 */
public final class StoreDirectory implements Closeable {
    private static final int MAX_LOCK_ATTEMPTS = 5;

    private final Path path;
    private final Disk plainDisk;
    private final StoreOwner owner;
    private final DirectoryLock lock;
    private final Disk disk;
    private final List<Anchor> anchors = new CopyOnWriteArrayList<>();

    /** The first anchor that was found to lead elsewhere. */
    private volatile @Nullable Path displaced;

    private record Anchor(Path name, Inode file) {}

    public interface Content {
        void writeTo(DiskFile file) throws IOException;
    }

    private StoreDirectory(Path path, Disk plainDisk, StoreOwner owner, DirectoryLock lock) {
        this.path = path;
        this.plainDisk = plainDisk;
        this.owner = owner;
        this.lock = lock;
        this.disk = new StoreDisk(plainDisk, owner, this::requireInPlace);
    }

    /** Locks a directory that exists, or throws a {@link StoreLockedException} that names {@code store}. */
    public static StoreDirectory lock(Path store, Path path, Disk disk, StoreOwner owner) throws IOException {
        StoreDirectory directory = new StoreDirectory(path, disk, owner, takeLock(store, path, owner.disk(disk)));
        try {
            Path lockFile = path.resolve(DirectoryLock.FILE_NAME);
            owner.handOverIfUnshared(lockFile);
            directory.anchor(lockFile);
            return directory;
        } catch (IOException | RuntimeException failure) {
            directory.close();
            throw failure;
        }
    }

    private static DirectoryLock takeLock(Path store, Path directory, Disk disk) throws IOException {
        Path file = directory.resolve(DirectoryLock.FILE_NAME);
        for (int attempt = 0; attempt < MAX_LOCK_ATTEMPTS; attempt++) {
            Inode before = Inode.at(file);
            DirectoryLock lock = DirectoryLock.tryAcquire(directory);
            if (lock == null) {
                break;
            }
            boolean kept = false;
            try {
                // A lock on a file that has been replaced, by another opener or by us, keeps nobody out.
                kept = (before == null || before.isAt(file)) && !(attempt == 0 && unshare(disk, file, _ -> {}));
                if (kept) {
                    return lock;
                }
            } finally {
                if (!kept) {
                    lock.close();
                }
            }
        }
        throw Inode.isShared(file)
                ? new StoreLockedException(
                        store,
                        "the store or a copy of it is open, and they share the file lock by a hard link;"
                                + " delete that file in the one that is closed")
                : new StoreLockedException(store);
    }

    /**
     * Replaces a file that is shared with a copy of the store, as after {@code cp -al}, and returns whether it did.
     * After a failure the shared file stays, so that a store on a full disk still opens.
     */
    public static boolean unshare(Disk disk, Path file, Content content) {
        Path own = file.resolveSibling(file.getFileName() + ".new");
        try {
            deleteIfPresent(disk, own);
            if (!Inode.isShared(file)) {
                return false;
            }
            try {
                try (DiskFile created = disk.create(own)) {
                    FileAccess.of(file).giveTo(own);
                    content.writeTo(created);
                }
                disk.replace(own, file);
                return true;
            } finally {
                deleteIfPresent(disk, own);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot replace " + file, failure);
            return false;
        }
    }

    private static void deleteIfPresent(Disk disk, Path file) throws IOException {
        if (Files.exists(file)) {
            disk.delete(file);
        }
    }

    public Path path() {
        return path;
    }

    /** The disk through which to change the store. */
    public Disk disk() {
        return disk;
    }

    /** Makes a further path part of the store's place: from now on it must lead to the file that it does now. */
    public void anchor(Path name) throws IOException {
        anchors.add(new Anchor(name, Inode.require(name)));
    }

    /** Throws if the store is not where it was opened, or has once been found elsewhere. */
    public void requireInPlace() throws IOException {
        for (Anchor anchor : anchors) {
            if (displaced == null && !anchor.file.isAt(anchor.name)) {
                displaced = anchor.name;
            }
        }
        Path name = displaced;
        if (name != null) {
            throw displacement(name);
        }
    }

    /** Throws unless a name still leads to a file that the writer has open, and returns that file as it is now. */
    public static Inode requireAt(Path name, Inode opened) throws IOException {
        Inode now = Inode.at(name);
        if (now == null || !now.isSameFileAs(opened)) {
            throw displacement(name);
        }
        return now;
    }

    private static IOException displacement(Path name) {
        return new FileSystemException(name.toString(), null, "moved, replaced or deleted while the store is open");
    }

    /** The same directory and lock, for after the writer itself has renamed it. Only one of the two is to be closed. */
    public StoreDirectory renamedTo(Path newPath) {
        StoreDirectory renamed = new StoreDirectory(newPath, plainDisk, owner, lock);
        for (Anchor anchor : anchors) {
            Path name = anchor.name.startsWith(path) ? newPath.resolve(path.relativize(anchor.name)) : anchor.name;
            renamed.anchors.add(new Anchor(name, anchor.file));
        }
        return renamed;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
