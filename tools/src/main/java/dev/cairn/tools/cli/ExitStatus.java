package dev.cairn.tools.cli;

public final class ExitStatus {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    static final int USAGE = 2;
    /** The command finished, but its answer may be partial: entries were unreadable, or digests still pending. */
    public static final int INCOMPLETE = 3;

    private ExitStatus() {}
}
