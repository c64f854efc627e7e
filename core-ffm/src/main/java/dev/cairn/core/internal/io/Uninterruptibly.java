package dev.cairn.core.internal.io;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Runs work that an interrupt must not cut in half. An interrupt closes any channel that its thread is using, and
 * cannot be held back, so the work gets a thread of its own. That costs too much for anything frequent.
 */
public final class Uninterruptibly {
    private Uninterruptibly() {}

    /** Waits for the work, and throws what it throws. If the caller is interrupted, it stays so. */
    public static <T extends @Nullable Object> T call(ThrowingSupplier<T, IOException> work) throws IOException {
        return Outcomes.await(Outcomes.start(Thread.ofPlatform().name("cairn-uninterruptible")::start, work));
    }
}
