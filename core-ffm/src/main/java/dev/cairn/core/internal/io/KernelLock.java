package dev.cairn.core.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** One way to have the kernel lock a {@link LockFile}. Each conflicts with the other, and with a whole-file lock. */
interface KernelLock extends Closeable {

    /** Returns false, and holds nothing, if another process has the lock. */
    boolean tryLock() throws IOException;

    void unlock() throws IOException;

    /** Keeps the lock until {@link #close} and drops an earlier owner's record, or returns false if another got in. */
    boolean keep() throws IOException;
}
