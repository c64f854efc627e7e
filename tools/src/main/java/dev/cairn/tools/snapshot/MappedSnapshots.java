package dev.cairn.tools.snapshot;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.tree.SystemErrors;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.cli.PathText;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** Runs work on snapshots, which are mapped into memory, and reports a fault in a mapping as an I/O error. */
public final class MappedSnapshots {
    private MappedSnapshots() {}

    public interface Reader {
        int read(Snapshot snapshot) throws IOException;
    }

    public static int read(Path file, Reader reader) throws IOException {
        return reportingFaults(List.of(file), () -> {
            try (Snapshot snapshot = Snapshot.open(file)) {
                return reader.read(snapshot);
            }
        });
    }

    /**
     * Runs the work. If a mapped file is truncated or cannot be read, the JVM throws an {@link InternalError}; this
     * turns it into an exception that names the files.
     */
    public static int reportingFaults(List<Path> files, ThrowingSupplier<Integer, IOException> work)
            throws IOException {
        try {
            return work.get();
        } catch (InternalError fault) {
            if (!SystemErrors.isFaultInMapping(fault)) {
                throw fault;
            }
            String names = files.stream().map(PathText::of).collect(Collectors.joining(" or "));
            IOException failure = new FileSystemException(names, null, "truncated or unreadable while in use");
            failure.initCause(fault);
            throw failure;
        }
    }
}
