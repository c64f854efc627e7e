package dev.cairn.dbfile.scan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Threads that end before the call that started them does. They are told to stop and never interrupted, because an
 * interrupt would close the file that they share.
 */
final class WorkerThreads implements AutoCloseable {
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final Callable<?> work;
    private final Runnable stop;

    /**
     * Starts no thread yet.
     *
     * @param work runs once on each thread; its result is ignored
     * @param stop makes {@code work} return soon on every thread
     */
    WorkerThreads(Callable<?> work, Runnable stop) {
        this.work = work;
        this.stop = stop;
    }

    void start(String name, int count) {
        for (int i = 0; i < count; i++) {
            Thread thread = new Thread(this::runWork, name + "-" + i);
            thread.setDaemon(true);
            thread.start();
            threads.add(thread);
        }
    }

    private void runWork() {
        try {
            work.call();
        } catch (Throwable thrown) {
            failure.compareAndSet(null, thrown);
            stop.run();
        }
    }

    /** Throws what a worker threw, if any has. */
    void checkFailure() throws IOException {
        Throwable first = failure.get();
        if (first == null) {
            return;
        }
        switch (first) {
            case IOException thrown -> throw thrown;
            case RuntimeException thrown -> throw thrown;
            case Error thrown -> throw thrown;
            case Throwable _ -> throw new ScanCancelledException();
        }
    }

    @Override
    public void close() {
        stop.run();
        boolean interrupted = Thread.interrupted();
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException again) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
