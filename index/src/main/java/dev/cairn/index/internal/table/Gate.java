package dev.cairn.index.internal.table;

import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Counts the calls inside a store, so that closing can wait for them. Threads count on separate cache lines. */
public final class Gate {
    private static final int STRIPES = 128;
    private static final int LONGS_APART = 16;

    private final AtomicLongArray inside = new AtomicLongArray((STRIPES + 1) * LONGS_APART);
    private final String name;
    private final CountDownLatch shutting = new CountDownLatch(1);
    private volatile boolean shut;

    public interface Step {
        void run() throws IOException;
    }

    public Gate(String name) {
        this.name = name;
    }

    /** Returns the ticket to leave with, or throws {@link IllegalStateException} once the gate is shut. */
    public int enter() {
        int ticket = (1 + ((int) Thread.currentThread().threadId() & (STRIPES - 1))) * LONGS_APART;
        inside.getAndIncrement(ticket);
        if (shut) {
            leave(ticket);
            throw closed();
        }
        return ticket;
    }

    public void leave(int ticket) {
        inside.getAndDecrement(ticket);
    }

    /** Runs an action inside the gate, so that {@link #shut} waits for it. */
    public <R extends @Nullable Object> R inside(ThrowingSupplier<R, IOException> action) throws IOException {
        int ticket = enter();
        try {
            return action.get();
        } finally {
            leave(ticket);
        }
    }

    public void run(Step step) throws IOException {
        int ticket = enter();
        try {
            step.run();
        } finally {
            leave(ticket);
        }
    }

    /** Waits for some time, and throws {@link IllegalStateException} as soon as the gate is shut. */
    public void sleep(long nanos) throws InterruptedIOException {
        try {
            boolean _ = shutting.await(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted in a pause");
        }
        requireOpen();
    }

    /** For long work to call now and then, so that closing need not wait for its end. */
    public void requireOpen() {
        if (shut) {
            throw closed();
        }
    }

    public boolean isShut() {
        return shut;
    }

    private IllegalStateException closed() {
        return new IllegalStateException(name + " is closed");
    }

    /** Lets nobody else in, and returns when all have left. */
    public void shut() {
        shut = true;
        shutting.countDown();
        for (int ticket = 0; ticket < inside.length(); ticket += LONGS_APART) {
            while (inside.get(ticket) != 0) {
                LockSupport.parkNanos(100_000);
            }
        }
    }
}
