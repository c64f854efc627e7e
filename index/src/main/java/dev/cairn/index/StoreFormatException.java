package dev.cairn.index;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** One of a store's files is not as it should be. The message names the file, the place and what was expected. */
public final class StoreFormatException extends FileSystemException {
    private static final long serialVersionUID = 1;

    /** What is wrong with the file. */
    public enum Problem {

        /** It has a version that this release does not know. */
        TOO_NEW,
        /** It is missing, truncated, or fails a checksum. */
        DAMAGED
    }

    /** The kind of fault. */
    private final Problem problem;

    /** The position of the fault. */
    private final long offset;

    /** Reports a problem at a byte offset of a file. */
    public StoreFormatException(Path file, Problem problem, long offset, String detail) {
        super(file.toString(), null, headline(problem, offset) + ": " + detail);
        this.problem = problem;
        this.offset = offset;
    }

    private static String headline(Problem problem, long offset) {
        return switch (problem) {
            case TOO_NEW -> "too new for this release of Cairn";
            case DAMAGED -> "damaged at offset " + offset;
        };
    }

    /** The kind of fault. */
    public Problem problem() {
        return problem;
    }

    /** The byte of the file at which the fault showed. */
    public long offset() {
        return offset;
    }
}
