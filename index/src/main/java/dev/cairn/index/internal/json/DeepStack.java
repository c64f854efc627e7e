package dev.cairn.index.internal.json;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Jackson recurses, and its thousand levels can overflow a thread's stack or not, as the JIT happens to have compiled
 * it. So that what was written can always be read, work that overflows is done again on a large stack.
 */
final class DeepStack {
    private static final long STACK_BYTES = 64L << 20;

    interface Work<T> {
        T run() throws JsonException;
    }

    private DeepStack() {}

    static <T> T run(Work<T> work) throws JsonException {
        try {
            return work.run();
        } catch (JsonException failure) {
            if (!isOverflow(failure)) {
                throw failure;
            }
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        Thread.ofPlatform()
                .name("cairn-deep-json")
                .daemon()
                .stackSize(STACK_BYTES)
                .start(() -> {
                    try {
                        result.complete(work.run());
                    } catch (JsonException | RuntimeException | Error failure) {
                        result.completeExceptionally(failure);
                    }
                });
        try {
            return result.join();
        } catch (CompletionException failure) {
            switch (failure.getCause()) {
                case JsonException refusal -> throw refusal;
                case Error error -> throw error;
                case null, default -> throw failure;
            }
        }
    }

    static boolean isOverflow(Throwable failure) {
        return failure instanceof StackOverflowError || (failure.getCause() != null && isOverflow(failure.getCause()));
    }
}
