package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a snapshot's checksum on another thread while a command prints. The output starts without waiting for the
 * check, and the command still fails if the file is damaged.
 */
final class BackgroundChecksum {
    private final CompletableFuture<@Nullable Throwable> outcome = new CompletableFuture<>();

    BackgroundChecksum(Snapshot snapshot) {
        Thread.ofPlatform().name("cairn-checksum").daemon().start(() -> {
            try {
                snapshot.verifyChecksum();
                outcome.complete(null);
            } catch (Throwable failure) {
                outcome.complete(failure);
            }
        });
    }

    /** Waits for the check to end, and throws if it failed. */
    void requireValid() throws SnapshotFormatException {
        Throwable failure = outcome.join();
        if (failure instanceof SnapshotFormatException damage) {
            throw damage;
        }
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure != null) {
            throw new IllegalStateException(failure);
        }
    }
}
