package dev.cairn.core.internal.function;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Carries the result or the failure of some work from one thread to another. */
public final class Outcomes {
    private Outcomes() {}

    public static <T extends @Nullable Object> CompletableFuture<T> start(
            Executor executor, ThrowingSupplier<T, IOException> work) {
        CompletableFuture<T> outcome = new CompletableFuture<>();
        executor.execute(() -> {
            try {
                outcome.complete(work.get());
            } catch (Throwable failure) {
                outcome.completeExceptionally(failure);
            }
        });
        return outcome;
    }

    /** Waits for the work, and throws what it threw. An interrupt does not end the wait, and is kept. */
    public static <T extends @Nullable Object> T await(CompletableFuture<T> outcome) throws IOException {
        try {
            return outcome.join();
        } catch (CompletionException wrapped) {
            switch (wrapped.getCause()) {
                case IOException failure -> throw failure;
                case RuntimeException failure -> throw failure;
                case Error failure -> throw failure;
                case null, default -> throw wrapped;
            }
        }
    }
}
