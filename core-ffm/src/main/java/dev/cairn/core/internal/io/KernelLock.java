package dev.cairn.core.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** One way to have the kernel lock a {@link LockFile}. Each way conflicts with the other, and with a whole-file lock. */
interface KernelLock extends Closeable {

    /** Returns false, and holds nothing, if another process has the lock. */
    boolean tryLock() throws IOException;

    void unlock() throws IOException;

    /**
     * Makes the lock that was just taken last until {@link #close}, and does away with any earlier owner's record.
     * Returns false if another process has got in first.
     */
    boolean keep() throws IOException;
}
