package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** A file system has no way to sync a file. Unlike a sync that has failed, this has lost nothing. */
public final class SyncUnsupportedException extends FileSystemException {
    private static final long serialVersionUID = 1;

    SyncUnsupportedException(Path file, IOException cause) {
        super(file.toString(), null, "this file system cannot sync files (" + cause.getMessage() + ")");
        initCause(cause);
    }
}
