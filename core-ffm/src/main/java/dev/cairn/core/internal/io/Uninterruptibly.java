package dev.cairn.core.internal.io;

import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Runs work that an interrupt must not cut in half. An interrupt closes any channel that its thread is using, and
 * cannot be held back, so the work gets a thread of its own. That costs too much for anything frequent.
 */
public final class Uninterruptibly {
    private Uninterruptibly() {}

    /** Waits for the work, and throws what it throws. If the caller is interrupted, it stays so. */
    public static <T extends @Nullable Object> T call(ThrowingSupplier<T, IOException> work) throws IOException {
        CompletableFuture<T> result = new CompletableFuture<>();
        Thread.ofPlatform().name("cairn-uninterruptible").start(() -> {
            try {
                result.complete(work.get());
            } catch (Throwable failure) {
                result.completeExceptionally(failure);
            }
        });
        try {
            return result.join();
        } catch (CompletionException failed) {
            switch (failed.getCause()) {
                case IOException failure -> throw failure;
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                case null, default -> throw failed;
            }
        }
    }
}
