package dev.cairn.tools;

/** The arguments parsed, but make no sense. */
final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UsageException(String message) {
        super(message);
    }

    /** For an argument that the library refused. */
    UsageException(IllegalArgumentException refusal) {
        super(refusal.getMessage(), refusal);
    }
}
