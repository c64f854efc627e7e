package dev.cairn.core.internal.io;

import java.io.IOException;
import java.time.Duration;

/**
 * Decides whether an opener may have a directory. Getting the kernel's lock is not enough if there is an {@link
 * OwnerRecord}, since its writer may be alive and have lost a {@link PosixLock} for a moment.
 */
final class LockAcquisition {
    private static final int SAMPLES = 10;
    private static final Duration BETWEEN_SAMPLES = Duration.ofMillis(2 * PosixLock.RENEWAL_MILLIS);

    private LockAcquisition() {}

    /** Takes about a second if the last owner left its record behind. The caller closes the lock either way. */
    static boolean tryAcquire(KernelLock lock, LockFile file) throws IOException {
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
        if (OwnerRecord.namesLivingOwner(record, file)) {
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
}
