package dev.cairn.dbfile.export;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.SnapshotChecks;
import dev.cairn.dbfile.internal.format.Header;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;

/** Writes a whole snapshot in another format, after verifying its checksum. It streams. For one thread. */
public final class Exporter {
    private final ExportFormat format;
    private boolean absolutePaths;
    private BiConsumer<BytePath, Omission> listener = (_, _) -> {};

    /** Why a format had to leave a file out. */
    public enum Omission {
        /** It has no digest yet. */
        PENDING,
        /** Its path has a line break. */
        LINE_BREAK
    }

    private Exporter(ExportFormat format) {
        this.format = format;
    }

    /** Starts with relative paths. */
    public static Exporter of(ExportFormat format) {
        return new Exporter(format);
    }

    /** Whether paths begin with the snapshot's root. */
    public Exporter absolutePaths(boolean absolutePaths) {
        this.absolutePaths = absolutePaths;
        return this;
    }

    /** Sets who hears of each file that is left out. */
    public Exporter onOmission(BiConsumer<BytePath, Omission> listener) {
        this.listener = listener;
        return this;
    }

    /**
     * Writes to a stream, and flushes it. It stays the caller's to close.
     *
     * @return how many files were left out
     * @throws IllegalArgumentException if the snapshot lacks digests that the format needs
     */
    public long write(Snapshot snapshot, OutputStream out) throws IOException {
        SnapshotChecks.verifyChecksumsOnce(List.of(snapshot));
        PathResolver paths = new PathResolver(absolutePaths ? snapshot.origin().root() : BytePath.ROOT);
        long omitted = 0;
        switch (format) {
            case CSV -> CsvExport.write(snapshot, paths, out);
            case JSON -> JsonExport.writeDocument(snapshot, paths, out);
            case JSON_LINES -> JsonExport.writeLines(snapshot, paths, out);
            case HASHDEEP -> omitted = HashdeepExport.write(snapshot, paths, listener, out);
            case NCDU -> NcduExport.write(snapshot, out);
        }
        out.flush();
        return omitted;
    }

    /**
     * Like {@link #write(Snapshot, OutputStream)}, into a file that appears whole, replacing any other.
     *
     * @throws IOException also if that other is a snapshot, this one included
     */
    public long write(Snapshot snapshot, Path file) throws IOException {
        if (Files.isRegularFile(file) && Header.hasMagic(file)) {
            throw new FileSystemException(file.toString(), null, "is a snapshot, and an export will not replace one");
        }
        try (FileReplacement replacement = FileReplacement.replace(Disk.system(), file)) {
            replacement.sweepAbandoned();
            long omitted = write(snapshot, new DiskOutputStream(replacement, 0));
            replacement.commit();
            return omitted;
        }
    }
}
