package dev.cairn.tools.cli;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.dbfile.scan.ScanCancelledException;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Turns Ctrl-C into a cancellation, and delays the JVM's exit until the work has cleaned up. */
public final class Interruption {
    /** The wait has a limit because a read from a dead disk may never return, and Ctrl-C must still work. */
    private static final long CLEAN_UP_TIMEOUT_SECONDS = 10;

    private Interruption() {}

    /** Runs the work. Ctrl-C calls {@code cancel}, and tells the user what the cancelled work has left behind. */
    public static <R> R runCancellable(
            Runnable cancel, Console console, Supplier<String> stateAfterCancel, ThrowingSupplier<R, IOException> work)
            throws IOException {
        CountDownLatch cleanedUp = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            cancel.run();
            try {
                if (!cleanedUp.await(CLEAN_UP_TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
                    console.complain("interrupted, and the disk does not answer");
                }
            } catch (InterruptedException again) {
                Thread.currentThread().interrupt();
            }
        }));
        try {
            return work.get();
        } catch (ScanCancelledException | CancellationException cancelled) {
            console.complain("interrupted; " + stateAfterCancel.get());
            throw cancelled;
        } finally {
            cleanedUp.countDown();
        }
    }
}
