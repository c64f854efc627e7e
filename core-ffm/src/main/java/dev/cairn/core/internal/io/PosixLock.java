package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.channels.FileLock;
import org.jspecify.annotations.Nullable;

/**
 * The lock that Java offers everywhere. The kernel drops it, unannounced, when the process closes any descriptor of the
 * file, as a backup does. So the holder names itself in the file, and a thread keeps taking the lock again.
 *
 * <p>Java takes a lock again only after it has been released. So there are two, on a byte each: an opener needs both,
 * and the holder renews them in turn, never releasing the one that it took last.
 */
final class PosixLock implements KernelLock {
    static final long RENEWAL_MILLIS = 50;

    private final LockFile file;
    private final @Nullable FileLock[] byteLocks = new FileLock[2];
    private int nextToRenew = 1;
    private @Nullable String ownRecord;
    private boolean closed;

    PosixLock(LockFile file) {
        this.file = file;
    }

    @Override
    public synchronized boolean tryLock() throws IOException {
        if (take(0) && take(1)) {
            return true;
        }
        unlock();
        return false;
    }

    @Override
    public synchronized void unlock() throws IOException {
        release(1);
        release(0);
    }

    @Override
    public synchronized boolean keep() throws IOException {
        String record = file.recordOfThisProcess();
        ownRecord = record;
        boolean recorded = file.tryWriteRecord(record);
        // The lock may have been dropped, and taken by another, before the record was there to say otherwise.
        if (!renew() || (recorded && !file.readRecord().equals(record))) {
            return false;
        }
        Thread.ofPlatform()
                .name("cairn-lock")
                .daemon()
                .inheritInheritableThreadLocals(false)
                .start(this::renewUntilClosed);
        return true;
    }

    private synchronized void renewUntilClosed() {
        while (!closed) {
            try {
                wait(RENEWAL_MILLIS);
                if (!closed) {
                    renew();
                }
            } catch (InterruptedException | IOException ignored) {
                // The lock is needed for as long as the store is open, so only closing ends the attempts.
            }
        }
    }

    /** Fails while an opener is trying that byte. The other byte then stays locked, and turns the opener away. */
    private boolean renew() throws IOException {
        release(nextToRenew);
        if (!take(nextToRenew)) {
            return false;
        }
        nextToRenew = 1 - nextToRenew;
        return true;
    }

    private boolean take(int index) throws IOException {
        byteLocks[index] = file.tryLockByte(LockFile.FIRST_LOCKED_BYTE + index);
        return byteLocks[index] != null;
    }

    private void release(int index) throws IOException {
        FileLock held = byteLocks[index];
        if (held != null) {
            held.release();
            byteLocks[index] = null;
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        notifyAll();
        try {
            if (ownRecord != null && file.readRecord().equals(ownRecord)) {
                file.blankRecord();
            }
        } finally {
            unlock();
        }
    }
}
