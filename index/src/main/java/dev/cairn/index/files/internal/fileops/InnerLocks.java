package dev.cairn.index.files.internal.fileops;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.StoreLockedException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Holds the locks of the databases in a directory while that is copied and deleted. A database that was open meanwhile
 * would lose what it wrote.
 */
final class InnerLocks implements AutoCloseable {
    private final Map<Path, DirectoryLock> locks = new HashMap<>();

    private InnerLocks() {}

    /**
     * Locks state directories.
     *
     * @param ownState the one whose lock the caller has already
     * @throws StoreLockedException if the database of another is open
     */
    static InnerLocks acquire(List<Path> stateDirectories, Path ownState) throws IOException {
        InnerLocks held = new InnerLocks();
        for (Path state : stateDirectories) {
            if (!state.equals(ownState)) {
                DiskStep.cleanUpOnFailure(() -> held.lock(state), held::close);
            }
        }
        return held;
    }

    private void lock(Path state) throws IOException {
        DirectoryLock lock = DirectoryLock.tryAcquire(state);
        if (lock == null) {
            throw new StoreLockedException(Objects.requireNonNull(state.getParent()));
        }
        locks.put(state, lock);
    }

    /** Throws nothing, because a failure to unlock would say nothing about whether the move was made. */
    @Override
    public void close() {
        locks.forEach((state, lock) -> DiskStep.ifPossible("unlock", state, lock::close));
    }
}
