package dev.cairn.index.objects.internal.upkeep;

import dev.cairn.index.internal.table.Gate;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Work that a store does unasked, on a thread that exists only while the work runs. Each task has its own thread, since
 * a scrub may take hours and a compaction minutes, and neither may hold up the other or a checkpoint.
 */
public final class BackgroundTask {
    private final String threadName;
    private final Gate gate;
    private final Gate.Step work;
    private final AtomicBoolean running = new AtomicBoolean();

    /** The work enters the gate itself, and ends without a word when it finds that shut. */
    public BackgroundTask(String threadName, Gate gate, Gate.Step work) {
        this.threadName = threadName;
        this.gate = gate;
        this.work = work;
    }

    /** Returns false, and does nothing, if the task is running already. */
    public boolean start() {
        boolean idle = running.compareAndSet(false, true);
        if (idle) {
            Thread.ofPlatform().name(threadName).daemon().start(this::run);
        }
        return idle;
    }

    private void run() {
        try {
            work.run();
        } catch (IOException | IllegalStateException failure) {
            if (!gate.isShut()) {
                System.getLogger("dev.cairn").log(Level.WARNING, threadName + " has failed", failure);
            }
        } finally {
            running.set(false);
        }
    }
}
