package dev.cairn.index.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The overwrites under way, each of which has a temporary file beside its target. It is safe for many threads, because
 * overwrites begin under the shared read lock and end under no lock.
 */
final class OverwriteRegistry {
    private final Set<PendingOverwrite> pending = ConcurrentHashMap.newKeySet();

    void add(PendingOverwrite overwrite) {
        pending.add(overwrite);
    }

    void remove(PendingOverwrite overwrite) {
        pending.remove(overwrite);
    }

    /** Call this before a path is moved or deleted. A temporary that moved with it could not be cleaned up by name. */
    void unlinkTemporariesBelow(Path path) throws IOException {
        for (PendingOverwrite overwrite : pending) {
            overwrite.unlinkTemporaryIfBelow(path);
        }
    }
}
