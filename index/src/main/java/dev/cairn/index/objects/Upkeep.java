package dev.cairn.index.objects;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * The thread that does for a store that stays open what its opening left out: it loads a writer's tables, rechecks the
 * content that earlier writers found damaged, and scrubs the log. It waits before it begins, so that a single command pays
 * for none of that.
 */
final class Upkeep implements Runnable {
    private final OpenStore store;
    private final long scrubBytesPerSecond;
    private final Duration delay;
    private final Duration scrubPause;
    private final Thread thread =
            Thread.ofPlatform().name("cairn-upkeep").daemon().unstarted(this);

    Upkeep(OpenStore store, StoreSettings settings) {
        this.store = store;
        this.scrubBytesPerSecond = settings.scrubBytesPerSecond();
        this.delay = settings.tuning().upkeepDelay();
        this.scrubPause = settings.tuning().scrubPause();
    }

    void start() {
        thread.start();
    }

    /** Has the thread end, once the store's gate is shut. */
    void wake() {
        LockSupport.unpark(thread);
    }

    @Override
    public void run() {
        try {
            sleep(delay);
            warnOfFailure(this::warmUp);
            if (store.view == null) {
                warnOfFailure(store.contents::recheckKnownDamage);
            }
            if (scrubBytesPerSecond > 0) {
                warnOfFailure(() -> store.scrubber.catchUp(scrubBytesPerSecond));
                warnOfFailure(this::mendLog);
            }
            while (scrubBytesPerSecond > 0) {
                sleep(scrubPause);
                warnOfFailure(() -> store.scrubber.scrubAll(scrubBytesPerSecond));
                warnOfFailure(this::mendLog);
            }
        } catch (IllegalStateException failure) {
            if (!store.gate.isShut()) {
                throw failure;
            }
        }
    }

    private void warmUp() throws IOException {
        store.log.turnOffReadAhead();
        if (store.view == null) {
            for (int number = 0; number < store.catalog.partCount(); number++) {
                int part = number;
                store.inside(() -> store.catalog.part(part));
            }
            store.writer().checkpointer.startIfDue();
        }
    }

    /** Only the tables can rewrite a log that cannot be replayed. If they cannot either, the store's health says so. */
    private void mendLog() throws IOException {
        if (store.view == null && store.health().unreplayableDamage() != null) {
            store.inside(() -> {
                store.writer().compactor.compactAll();
                return true;
            });
        }
    }

    private interface Task {
        void run() throws IOException;
    }

    private static void warnOfFailure(Task task) {
        try {
            task.run();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot read the log of a store", failure);
        }
    }

    private void sleep(Duration duration) {
        long dueNanos = System.nanoTime() + duration.toNanos();
        while (!store.gate.isShut() && System.nanoTime() - dueNanos < 0) {
            LockSupport.parkNanos(dueNanos - System.nanoTime());
        }
        store.gate.requireOpen();
    }
}
