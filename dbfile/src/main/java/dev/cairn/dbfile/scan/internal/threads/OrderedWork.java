package dev.cairn.dbfile.scan.internal.threads;

import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.SequencedSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Does tasks T on several threads, and reports their findings F in the order of the tasks. An object is for one run, on
 * the thread that made it, which makes the tasks and receives the findings.
 */
public final class OrderedWork<T, F> {
    /** The calling thread makes this many tasks ahead, and sleeps until the workers have claimed half of them. */
    private static final int MAX_UNCLAIMED = 256;

    /**
     * Workers pause when this many findings wait behind an unfinished task, which one huge file can hold up for hours.
     * A finished task without findings takes no memory, so any number of those may pass it.
     */
    private static final int MAX_WAITING_FINDINGS = 8192;

    /** Does one task, on a worker. */
    public interface Step<T, F> {
        List<F> findingsOf(T task) throws IOException;
    }

    /** Receives each finding, on the calling thread. */
    public interface Sink<F> {
        /** Returns false to end the work. */
        boolean report(F finding) throws IOException;
    }

    private final class Slot {
        final T task;

        /** Null until the task is done. */
        @Nullable
        List<F> findings;

        Slot(T task) {
            this.task = task;
        }
    }

    private final Thread caller = Thread.currentThread();

    // Guarded by this object's lock.
    private final Deque<Slot> unclaimed = new ArrayDeque<>();
    private final SequencedSet<Slot> unreported = new LinkedHashSet<>();
    private int waitingFindings;
    private boolean exhausted;

    private volatile boolean stopped;

    /**
     * Does all tasks, unless the sink ends the work. Whatever is thrown on any thread ends it too, and is thrown here.
     * The workers have ended when this returns.
     *
     * @param source gives the next task, or null at the end
     * @param worker the life of each worker, which opens what it needs and calls {@link #doTasks}
     * @return false if the sink ended the work
     */
    public boolean run(
            ThrowingSupplier<@Nullable T, IOException> source,
            ThreadCount threads,
            WorkerThreads.Work worker,
            Sink<F> sink,
            Ticker ticker)
            throws IOException {
        try (WorkerThreads workers = new WorkerThreads("cairn-hash", worker, this::stop)) {
            workers.start(threads.initial(), threads.spare());
            while (!isDone()) {
                ticker.tick();
                workers.supervise();
                if (wantsTask()) {
                    add(source.get());
                } else {
                    awaitWorkers();
                }
                for (F finding : takeFindings()) {
                    if (!sink.report(finding)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** For a worker: does tasks until the run ends. */
    public void doTasks(Step<T, F> step) throws IOException {
        for (Slot slot = claim(); slot != null; slot = claim()) {
            complete(slot, step.findingsOf(slot.task));
        }
    }

    /** For a worker within a long task: throws {@link StoppedException} if the run has ended. */
    public void checkStopped() {
        if (stopped) {
            throw new StoppedException();
        }
    }

    private synchronized boolean isDone() {
        return exhausted && unreported.isEmpty();
    }

    private synchronized boolean wantsTask() {
        return !exhausted && unclaimed.size() < MAX_UNCLAIMED;
    }

    private synchronized void add(@Nullable T task) {
        if (task == null) {
            exhausted = true;
            return;
        }
        Slot slot = new Slot(task);
        unclaimed.add(slot);
        unreported.add(slot);
        notify();
    }

    /** Waits for a task, or returns null once the run has ended. */
    private synchronized @Nullable Slot claim() {
        while (!stopped && (unclaimed.isEmpty() || waitingFindings > MAX_WAITING_FINDINGS)) {
            try {
                wait();
            } catch (InterruptedException interrupt) {
                throw StoppedException.afterInterrupt();
            }
        }
        return stopped ? null : unclaimed.remove();
    }

    private synchronized void complete(Slot slot, List<F> findings) {
        slot.findings = findings;
        waitingFindings += findings.size();
        if (findings.isEmpty()) {
            unreported.remove(slot);
        }
        if (callerHasWork()) {
            LockSupport.unpark(caller);
        }
    }

    private synchronized boolean callerHasWork() {
        return unreported.isEmpty()
                || unreported.getFirst().findings != null
                || (!exhausted && unclaimed.size() <= MAX_UNCLAIMED / 2);
    }

    /** The calling thread parks, so that only workers wait on the lock and a new task wakes just one of them. */
    private void awaitWorkers() {
        if (!callerHasWork()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Ticker.TICK_MILLIS));
        }
    }

    /** Takes the findings that are next in order. */
    private synchronized List<F> takeFindings() {
        List<F> taken = new ArrayList<>();
        while (!unreported.isEmpty() && unreported.getFirst().findings != null) {
            taken.addAll(Objects.requireNonNull(unreported.removeFirst().findings));
        }
        if (waitingFindings > MAX_WAITING_FINDINGS && !taken.isEmpty()) {
            notifyAll();
        }
        waitingFindings -= taken.size();
        return taken;
    }

    private synchronized void stop() {
        stopped = true;
        notifyAll();
        LockSupport.unpark(caller);
    }
}
