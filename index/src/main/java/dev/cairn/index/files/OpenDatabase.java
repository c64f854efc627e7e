package dev.cairn.index.files;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreLockedException;
import dev.cairn.index.internal.table.PagePool;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Owns what an open database holds (the index's memory, the log and the directory lock), and releases it on closing.
 * {@link DatabaseOpener} makes one. The read-write lock of {@link FileDatabase} guards it and all of its parts.
 */
final class OpenDatabase implements Closeable {
    final Disk disk;
    final DurableFiles files;
    final ItemTree tree;
    final IdLog log;
    final ItemLocator locator;
    final OverwriteRegistry overwrites = new OverwriteRegistry();

    private final PagePool pool = new PagePool();
    private @Nullable DirectoryLock directoryLock;
    private boolean closed;

    /** Starts with an empty index, and does not touch the disk. */
    OpenDatabase(Disk disk, Path root) {
        this.disk = disk;
        this.files = new DurableFiles(disk);
        this.tree = new ItemTree(pool);
        this.log = new IdLog(tree);
        this.locator = new ItemLocator(tree, root);
    }

    /** Locks the database at its current root. A caller that replaces an earlier lock must release that one. */
    void lockDirectory() throws IOException {
        DirectoryLock acquired = DirectoryLock.tryAcquire(locator.stateDirectory());
        if (acquired == null) {
            throw new StoreLockedException(locator.root());
        }
        directoryLock = acquired;
    }

    @Nullable
    DirectoryLock directoryLock() {
        return directoryLock;
    }

    /** Deletes the root with all that it holds, and closes the database even if that fails. */
    void deleteAndClose() throws IOException {
        try {
            log.close();
            files.delete(locator.root());
        } finally {
            close();
        }
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the database in " + locator.root() + " is closed");
        }
    }

    @Override
    @SuppressWarnings("try") // The lock is a resource only so that it is released.
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try (pool;
                    DirectoryLock held = directoryLock) {
                try (log) {
                    overwrites.unlinkTemporariesBelow(locator.root());
                }
            }
        }
    }
}
