package dev.cairn.core.internal.function;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** Work on a thread of its own, whose failure is thrown to whoever asks for its result. An interrupt ends no wait. */
public final class BackgroundWork<T> implements AutoCloseable {
    private final CompletableFuture<T> outcome;

    public BackgroundWork(String threadName, ThrowingSupplier<T, IOException> work) {
        outcome = Outcomes.start(Thread.ofPlatform().name(threadName).daemon()::start, work);
    }

    public boolean isDone() {
        return outcome.isDone();
    }

    public T result() throws IOException {
        return Outcomes.await(outcome);
    }

    /** Waits for the work to end, however it does, so that it does not outlive what it uses. */
    @Override
    public void close() {
        outcome.handle((_, _) -> true).join();
    }
}
