package dev.cairn.dbfile.scan.internal.threads;

import dev.cairn.core.internal.function.Outcomes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Threads that end before their caller's call does. An interrupt would close their shared file, so none is used. */
public final class WorkerThreads implements AutoCloseable {
    public interface Work {
        void run() throws IOException;
    }

    private final List<Thread> threads = new ArrayList<>();
    private final CompletableFuture<Void> firstFailure = new CompletableFuture<>();
    private final Work work;
    private final Runnable stop;
    private final String name;
    private final IdleCores idleCores = new IdleCores();
    private int spare;

    /** Starts no thread yet. Each will run {@code work} once, and {@code stop} must make that return soon. */
    public WorkerThreads(String name, Work work, Runnable stop) {
        this.name = name;
        this.work = work;
        this.stop = stop;
    }

    /** Starts some threads now, and lets {@link #supervise} start up to {@code spareCount} more. */
    public void start(int count, int spareCount) {
        spare = spareCount;
        for (int i = 0; i < count; i++) {
            startOne();
        }
    }

    /** Call it often. It throws what a worker threw, and adds threads for more reads while the cores are idle. */
    public void supervise() throws IOException {
        if (firstFailure.isDone()) {
            Outcomes.await(firstFailure);
        }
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
            work.run();
        } catch (Throwable thrown) {
            firstFailure.completeExceptionally(thrown);
            stop.run();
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
