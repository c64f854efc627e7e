package dev.cairn.index.objects;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreLockedException;
import dev.cairn.index.internal.log.HardLinks;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Locks a store. After {@code cp -al} two stores have one lock file, and a writer of either would keep the other closed.
 * So the first writer gives its store a file of its own.
 */
final class StoreLock {
    private static final int MAX_ATTEMPTS = 5;

    private StoreLock() {}

    static DirectoryLock acquire(Path dbPath, Disk disk) throws IOException {
        Path file = dbPath.resolve(DirectoryLock.FILE_NAME);
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            Object identity = Files.exists(file) ? StoreAnchor.identityOf(file) : null;
            DirectoryLock lock = DirectoryLock.tryAcquire(dbPath);
            if (lock == null) {
                break;
            }
            boolean kept = false;
            try {
                // Another opener may have replaced the file meanwhile, and a lock on the old one keeps nobody out.
                kept = (identity == null || identity.equals(StoreAnchor.identityOf(file)))
                        && !(attempt == 0 && replaceIfShared(file, disk));
                if (kept) {
                    return lock;
                }
            } finally {
                if (!kept) {
                    lock.close();
                }
            }
        }
        if (HardLinks.areSeveral(file)) {
            throw new StoreLockedException(
                    dbPath,
                    "the store or a copy of it is open, and they share the file lock by a hard link;"
                            + " delete that file in the one that is closed");
        }
        throw new StoreLockedException(dbPath);
    }

    /** Called with the shared file locked. A failure is put up with, so that a store on a full disk still opens. */
    private static boolean replaceIfShared(Path file, Disk disk) throws IOException {
        if (!HardLinks.areSeveral(file)) {
            return false;
        }
        Path own = file.resolveSibling(DirectoryLock.FILE_NAME + ".new");
        try {
            disk.delete(own);
            disk.create(own).close();
            disk.replace(own, file);
            return true;
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot replace " + file, failure);
            return false;
        }
    }
}
