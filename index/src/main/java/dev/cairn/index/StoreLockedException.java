package dev.cairn.index;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** A store is already open, in this JVM or another. The lock ends with the process that holds it. */
public final class StoreLockedException extends FileSystemException {
    private static final long serialVersionUID = 1;

    /** Reports that the store in this directory is in use. */
    public StoreLockedException(Path directory) {
        this(directory, "the store is already open, in this process or another");
    }

    /** Reports the same with an explanation of who may hold the lock. */
    public StoreLockedException(Path directory, String explanation) {
        super(directory.toString(), null, "locked: " + explanation);
    }
}
