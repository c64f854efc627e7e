package dev.cairn.dbfile.scan.internal.threads;

/** Unwinds a thread that was interrupted or stopped. It is unchecked so that no handler for bad files catches it. */
public final class StoppedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    StoppedException() {}

    /** For a wait that was interrupted. This sets the thread's interrupt status again. */
    public static StoppedException afterInterrupt() {
        Thread.currentThread().interrupt();
        return new StoppedException();
    }
}
