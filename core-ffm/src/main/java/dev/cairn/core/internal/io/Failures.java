package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Makes I/O failures name the file that the caller knows. */
public final class Failures {
    private Failures() {}

    /** Makes a failure name {@code file}. It may have named none, or a temporary that the user does not know. */
    public static IOException naming(Path file, IOException failure) {
        String name = file.toString();
        IOException named = switch (failure) {
            case NoSuchFileException _ -> new NoSuchFileException(name);
            case AccessDeniedException _ -> new AccessDeniedException(name);
            case FileAlreadyExistsException _ -> new FileAlreadyExistsException(name);
            case FileSystemException other -> new FileSystemException(name, null, other.getReason());
            default ->
                failure.getClass() == IOException.class
                        ? new FileSystemException(name, null, failure.getMessage())
                        : null;
        };
        if (named == null) {
            return failure;
        }
        named.initCause(failure);
        return named;
    }
}
