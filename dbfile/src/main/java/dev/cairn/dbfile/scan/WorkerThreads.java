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
    private final String name;
    private final IdleCores idleCores = new IdleCores();
    private int spare;

    /**
     * Starts no thread yet.
     *
     * @param work runs once on each thread; its result is ignored
     * @param stop makes {@code work} return soon on every thread
     */
    WorkerThreads(String name, Callable<?> work, Runnable stop) {
        this.name = name;
        this.work = work;
        this.stop = stop;
    }

    /** Starts some threads now, and lets {@link #growIfIdle} start up to {@code spareCount} more. */
    void start(int count, int spareCount) {
        spare = spareCount;
        for (int i = 0; i < count; i++) {
            startOne();
        }
    }

    /** The starting thread calls this now and then, so that more reads are in flight while the disk is what is slow. */
    void growIfIdle() {
        if (spare > 0 && idleCores.wereIdle()) {
            // A cold walk can be over in a second, so the threads double rather than grow by one.
            int count = Math.min(spare, threads.size() + 1);
            start(count, spare - count);
        }
    }

    private void startOne() {
        Thread thread = new Thread(this::runWork, name + "-" + threads.size());
        thread.setDaemon(true);
        thread.start();
        threads.add(thread);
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
