package dev.cairn.tools.snapshot;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.tree.SystemErrors;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.cli.PathText;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Holds open snapshots for some work. They are mapped into memory, and a fault there is reported as an I/O error. */
public final class MappedSnapshots implements AutoCloseable {
    private final List<Snapshot> snapshots = new ArrayList<>();

    private MappedSnapshots() {}

    /** Work that returns an exit status. */
    public interface Reader<T> {
        int read(T opened) throws IOException;
    }

    public static int read(Path file, Reader<Snapshot> reader) throws IOException {
        return reportingFaults(List.of(file), () -> {
            try (Snapshot snapshot = Snapshot.open(file)) {
                return reader.read(snapshot);
            }
        });
    }

    /** Runs work that opens these files, and closes each snapshot that it has added. */
    public static int readAll(List<Path> files, Reader<MappedSnapshots> reader) throws IOException {
        return reportingFaults(files, () -> {
            try (MappedSnapshots open = new MappedSnapshots()) {
                return reader.read(open);
            }
        });
    }

    /** Runs the work, and names the files if the JVM finds a mapping truncated or unreadable. */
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

    public Snapshot add(Snapshot snapshot) {
        snapshots.add(snapshot);
        return snapshot;
    }

    public List<Snapshot> all() {
        return List.copyOf(snapshots);
    }

    @Override
    public void close() {
        snapshots.forEach(Snapshot::close);
    }
}
