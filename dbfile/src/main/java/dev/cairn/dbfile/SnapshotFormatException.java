package dev.cairn.dbfile;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.format.FormatException;
import java.nio.file.Path;

/** A file's content is not that of an intact snapshot. The message names the file, the place and what was expected. */
// The unexported superclass has nothing that users need. Error Prone does not know Javadoc's @hidden.
@SuppressWarnings({"exports", "InvalidBlockTag"})
public final class SnapshotFormatException extends FormatException {
    private static final long serialVersionUID = 1;

    /**
     * The factory with which this module maps every file.
     *
     * @hidden
     */
    public static final FormatException.Factory FACTORY = (file, kind, offset, detail) ->
            new SnapshotFormatException(file, Problem.valueOf(kind.name()), offset, detail);

    /** What is wrong with the file. */
    public enum Problem {
        /** It is empty, or some other kind of file. */
        NOT_A_SNAPSHOT,
        /** Its writer stopped before it wrote the header. */
        UNFINISHED,
        /** It has a version or a feature that this release does not know. */
        TOO_NEW,
        /** It is truncated, or a field is impossible. */
        DAMAGED,
        /** Its content does not match its checksum. */
        BAD_CHECKSUM
    }

    /** The kind of fault. */
    private final Problem problem;

    /** The position of the fault. */
    private final long offset;

    /**
     * Reports a problem at a byte offset of a file.
     *
     * @param detail what was expected there, which ends the message
     */
    public SnapshotFormatException(Path file, Problem problem, long offset, String detail) {
        super(PathBytes.decode(PathBytes.of(file)), headline(problem, offset) + ": " + detail);
        this.problem = problem;
        this.offset = offset;
    }

    private static String headline(Problem problem, long offset) {
        return switch (problem) {
            case NOT_A_SNAPSHOT -> "not a snapshot";
            case UNFINISHED -> "unfinished snapshot";
            case TOO_NEW -> "too new for this release of Cairn";
            case DAMAGED -> "damaged at offset " + offset;
            case BAD_CHECKSUM -> "damaged, bad checksum";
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
