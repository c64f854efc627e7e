package dev.cairn.index.files;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Keeps the databases in a directory closed while it is copied and deleted. What one wrote meanwhile would be lost. */
final class InnerLocks implements AutoCloseable {
    private final List<DirectoryLock> locks = new ArrayList<>();

    private InnerLocks() {}

    /**
     * Locks every database in a directory.
     *
     * @param ownState the state directory whose lock the caller has already
     * @throws StoreLockedException if one is open
     */
    static InnerLocks acquire(Path top, Path ownState) throws IOException {
        InnerLocks held = new InnerLocks();
        try {
            for (Path state : InnerDatabases.stateDirectoriesIn(top)) {
                if (!state.equals(ownState)) {
                    held.lock(state);
                }
            }
            return held;
        } catch (IOException | RuntimeException failure) {
            held.close();
            throw failure;
        }
    }

    private void lock(Path state) throws IOException {
        DirectoryLock lock = DirectoryLock.tryAcquire(state);
        if (lock == null) {
            throw new StoreLockedException(Objects.requireNonNull(state.getParent()));
        }
        locks.add(lock);
    }

    /** Releases a lock whose work is done, so that a failure would tell the caller nothing about that work. */
    static void release(Closeable lock) {
        try {
            lock.close();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot release a lock cleanly", failure);
        }
    }

    @Override
    public void close() {
        locks.forEach(InnerLocks::release);
    }
}
