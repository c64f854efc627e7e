package dev.cairn.tools.cli;

import dev.cairn.dbfile.scan.ScanCancelledException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/** Turns whatever ended a command into one line and an exit status. */
public final class ErrorReport {
    private ErrorReport() {}

    static int failure(Throwable thrown, int statusOnClosedPipe, boolean verbose, Console console) {
        Throwable failure = thrown instanceof UncheckedIOException ? Objects.requireNonNull(thrown.getCause()) : thrown;
        if (failure instanceof Output.ClosedPipeException) {
            return statusOnClosedPipe;
        }
        if (failure instanceof ScanCancelledException || failure instanceof CancellationException) {
            return ExitStatus.FAILED; // Interruption has already printed a message.
        }
        try {
            console.out().flush();
        } catch (IOException alsoFailed) {
            failure.addSuppressed(alsoFailed);
        }
        console.complain(describe(failure));
        if (verbose) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            trace.toString().replace("\t", "    ").lines().forEach(console::note);
        }
        return ExitStatus.FAILED;
    }

    public static String describe(Throwable failure) {
        return switch (failure) {
            case FileSystemException fault when fault.getFile() != null -> fault.getFile() + ": " + reason(fault);
            case IOException fault -> reason(fault);
            case IllegalArgumentException refusal -> String.valueOf(refusal.getMessage());
            case OutOfMemoryError _ ->
                "out of memory (" + failure.getMessage() + "); CAIRN_JAVA_OPTS=-Xmx4g gives Java a larger heap";
            default -> "internal error: " + failure + " (-v shows where)";
        };
    }

    /** The reason without the file's name, for a message that already names the file. */
    public static String reason(IOException failure) {
        if (failure instanceof FileSystemException fault && fault.getReason() != null) {
            return fault.getReason();
        }
        return switch (failure) {
            case NoSuchFileException _ -> "no such file or directory";
            case AccessDeniedException _ -> "permission denied";
            case NotDirectoryException _ -> "not a directory";
            case FileAlreadyExistsException _ -> "already exists";
            case DirectoryNotEmptyException _ -> "directory not empty";
            default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        };
    }
}
