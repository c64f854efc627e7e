package dev.cairn.dbfile.scan.internal.threads;

/**
 * Unwinds a thread whose work is no longer wanted, because it was interrupted or the other threads have stopped. It is
 * unchecked so that no handler for an unreadable file catches it.
 */
public final class StoppedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    StoppedException() {}

    /** For a wait that was interrupted. This sets the thread's interrupt status again. */
    public static StoppedException afterInterrupt() {
        Thread.currentThread().interrupt();
        return new StoppedException();
    }
}
