package dev.cairn.dbfile.internal.format;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/**
 * A fault in the content of a snapshot, or of a file beside it.
 *
 * <p>Users catch the only subclass, {@code SnapshotFormatException}, which the packages below the exported ones cannot
 * name. So those packages declare this class, and get their instances from the {@link Factory} that each {@link
 * MappedFile} has. Every instance is therefore of the subclass, and a method that declares the subclass casts to it.
 */
public abstract class FormatException extends FileSystemException {
    private static final long serialVersionUID = 1;

    /** What is wrong with the file. {@code SnapshotFormatException.Problem} explains each kind. */
    public enum Kind {
        NOT_A_SNAPSHOT,
        UNFINISHED,
        TOO_NEW,
        DAMAGED,
        BAD_CHECKSUM
    }

    /** Makes the exception that users see. */
    public interface Factory {
        FormatException create(Path file, Kind kind, long offset, String detail);
    }

    protected FormatException(String file, String reason) {
        super(file, null, reason);
    }
}
