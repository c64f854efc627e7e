package dev.cairn.tools.cli;

/** The arguments parsed, but make no sense. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UsageException(String message) {
        super(message);
    }

    /** For an argument that the library refused. */
    public UsageException(IllegalArgumentException refusal) {
        super(refusal.getMessage(), refusal);
    }
}
