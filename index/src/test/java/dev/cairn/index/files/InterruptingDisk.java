package dev.cairn.index.files;

import dev.cairn.core.internal.io.Disk;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicInteger;

/** The real disk, which interrupts a chosen thread before a chosen call, whichever thread makes that call. */
final class InterruptingDisk {
    private final AtomicInteger callsLeft = new AtomicInteger(-1);
    private volatile Thread victim;

    Disk asDisk() {
        return (Disk) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Disk.class}, (_, call, with) -> {
                    if (callsLeft.getAndDecrement() == 0) {
                        victim.interrupt();
                    }
                    try {
                        return call.invoke(Disk.system(), with);
                    } catch (InvocationTargetException failed) {
                        throw failed.getCause();
                    }
                });
    }

    /** Interrupts the calling thread after a number of further calls. */
    void interruptAfter(int calls) {
        victim = Thread.currentThread();
        callsLeft.set(calls);
    }

    /** Returns whether the calling thread was interrupted, and clears that. */
    boolean disarm() {
        callsLeft.set(-1);
        return Thread.interrupted();
    }
}
