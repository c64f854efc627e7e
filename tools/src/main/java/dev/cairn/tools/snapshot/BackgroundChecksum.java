package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Verifies a checksum on another core while a command prints: results come at once, and damage still ends in failure. */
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
