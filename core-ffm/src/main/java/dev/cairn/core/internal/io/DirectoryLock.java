package dev.cairn.core.internal.io;

import dev.cairn.core.internal.tree.LinuxLockDescriptor;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The sole right to use a directory, which ends with its process, and survives that process reading the lock file. It
 * is a {@link DescriptionLock} where that can be had, and otherwise a {@link PosixLock}.
 *
 * <p>A POSIX lock does not keep out its own process, so a second opener in this JVM is turned away before it opens the
 * file. Holders are noted in the system properties, which every class loader shares.
 */
public final class DirectoryLock implements Closeable {
    public static final String FILE_NAME = "lock";

    private static final int SAMPLES = 10;
    private static final Duration BETWEEN_SAMPLES = Duration.ofMillis(2 * PosixLock.RENEWAL_MILLIS);

    private final String claim;
    private @Nullable LockFile file;
    private @Nullable KernelLock kernelLock;
    private boolean closed;

    private DirectoryLock(String claim) {
        this.claim = claim;
    }

    /** Returns null if someone else has it. After the death of a holder without native access, it takes a second. */
    public static @Nullable DirectoryLock tryAcquire(Path directory) throws IOException {
        String claim = "dev.cairn.lock." + Inode.require(directory).key();
        if (System.getProperties().putIfAbsent(claim, directory.toString()) != null) {
            return null;
        }
        DirectoryLock lock = new DirectoryLock(claim);
        boolean acquired = false;
        try {
            acquired = lock.tryLock(directory.resolve(FILE_NAME));
            return acquired ? lock : null;
        } finally {
            if (!acquired) {
                lock.close();
            }
        }
    }

    private synchronized boolean tryLock(Path path) throws IOException {
        LockFile opened = new LockFile(path);
        file = opened;
        if (LinuxLockDescriptor.isAvailableFor(path)) {
            DescriptionLock preferred = new DescriptionLock(opened);
            kernelLock = preferred;
            boolean acquired = take(preferred, opened);
            if (!preferred.isUnsupported()) {
                return acquired;
            }
            // If no lock of any kind is to be had, java.nio will say why.
            preferred.close();
        }
        kernelLock = new PosixLock(opened);
        return take(kernelLock, opened);
    }

    /** The kernel's lock is not enough if the file names an owner, which may have lost its lock only for a moment. */
    private static boolean take(KernelLock lock, LockFile file) throws IOException {
        if (!lock.tryLock()) {
            return false;
        }
        String record = file.readRecord();
        return (record.isEmpty() || outlastsOwner(record, lock, file)) && lock.keep();
    }

    /**
     * Whether the process that left a record has gone. If it cannot be seen, it has crashed, is in another PID
     * namespace, or holds the directory that this one was copied from. So the lock is left free several times: a
     * living owner would take it again.
     */
    private static boolean outlastsOwner(String record, KernelLock lock, LockFile file) throws IOException {
        if (file.namesLivingOwner(record)) {
            return false;
        }
        for (int sample = 0; sample < SAMPLES; sample++) {
            lock.unlock();
            sleepThroughInterrupts(BETWEEN_SAMPLES);
            if (!lock.tryLock()) {
                return false;
            }
            String current = file.readRecord();
            if (!current.equals(record)) {
                // Either the owner has closed, or a new one has come.
                return current.isEmpty();
            }
        }
        return true;
    }

    /** A wait that an interrupt cut short would give the owner no time to show itself. */
    private static void sleepThroughInterrupts(Duration duration) {
        boolean interrupted = false;
        long end = System.nanoTime() + duration.toNanos();
        for (long leftNanos = duration.toNanos(); leftNanos > 0; leftNanos = end - System.nanoTime()) {
            try {
                Thread.sleep(Duration.ofNanos(leftNanos));
            } catch (InterruptedException interrupt) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try (LockFile _ = file) {
            if (kernelLock != null) {
                kernelLock.close();
            }
        } finally {
            System.getProperties().remove(claim);
        }
    }
}
