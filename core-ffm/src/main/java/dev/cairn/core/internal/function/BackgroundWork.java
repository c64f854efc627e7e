package dev.cairn.core.internal.function;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Work on a thread of its own, whose failure is thrown on the thread that asks for its result. An interrupt ends no wait.
 *
 * @param <T> the result
 */
public final class BackgroundWork<T> implements AutoCloseable {
    private final CompletableFuture<T> outcome = new CompletableFuture<>();

    public BackgroundWork(String threadName, ThrowingSupplier<T, IOException> work) {
        Thread.ofPlatform().name(threadName).daemon().start(() -> {
            try {
                outcome.complete(work.get());
            } catch (IOException | RuntimeException | Error failure) {
                outcome.completeExceptionally(failure);
            }
        });
    }

    /** Waits for the work to end. */
    public T result() throws IOException {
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

    /** Waits for the work to end, however it does, so that it does not outlive what it uses. */
    @Override
    public void close() {
        outcome.handle((_, _) -> true).join();
    }
}
