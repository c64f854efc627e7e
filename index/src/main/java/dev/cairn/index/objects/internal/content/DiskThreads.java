package dev.cairn.index.objects.internal.content;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The threads on which one store waits for the disk on behalf of others. Each caller waits for its work, which bounds
 * the queue. The threads end when they have been idle for a while, so there is nothing to close.
 */
public final class DiskThreads {
    private static final int OVERLAPPING_THREADS = 32;
    private static final int IDLE_SECONDS = 2;

    /** Handing over fewer syncs than this gains nothing. */
    private static final int MIN_OVERLAPPED = 4;

    private final Executor forBatches = idling("cairn-disk", OVERLAPPING_THREADS);
    private final Executor forVirtualThreads;

    DiskThreads(int countForVirtualThreads) {
        forVirtualThreads = idling("cairn-disk", countForVirtualThreads);
    }

    public interface Step<T> {
        void run(T thing) throws IOException;
    }

    /** An executor with at most so many threads, and none when it has nothing to do. */
    public static Executor idling(String name, int threadCount) {
        ThreadPoolExecutor executor = new ThreadPoolExecutor(
                threadCount,
                threadCount,
                IDLE_SECONDS,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                Thread.ofPlatform().name(name).daemon().factory());
        executor.allowCoreThreadTimeOut(true);
        return executor;
    }

    /**
     * Runs blocking work on files. A virtual thread would occupy its carrier throughout, and a few thousand that commit
     * would leave no carrier for lookups. So a virtual thread hands the work to these threads, and parks.
     */
    public <R extends @Nullable Object> R offCarrier(ThrowingSupplier<R, IOException> work) throws IOException {
        return Thread.currentThread().isVirtual()
                ? Outcomes.await(Outcomes.start(forVirtualThreads, work))
                : work.get();
    }

    /** Runs a step that syncs for each of some things, many at a time. Even if it throws, none is still running. */
    public <T> void overlap(Collection<T> things, Step<T> step) throws IOException {
        if (things.size() < MIN_OVERLAPPED) {
            for (T thing : things) {
                offCarrier(task(step, thing));
            }
            return;
        }
        List<CompletableFuture<Boolean>> steps = things.stream()
                .map(thing -> Outcomes.start(forBatches, task(step, thing)))
                .toList();
        Outcomes.await(CompletableFuture.allOf(steps.toArray(CompletableFuture<?>[]::new)));
    }

    private static <T> ThrowingSupplier<Boolean, IOException> task(Step<T> step, T thing) {
        return () -> {
            step.run(thing);
            return true;
        };
    }
}
