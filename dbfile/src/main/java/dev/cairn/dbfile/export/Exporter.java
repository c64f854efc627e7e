package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Writes a whole snapshot in another format, after verifying its checksum. It writes as it reads, and does not hold the
 * output in memory. A {@linkplain dev.cairn.dbfile.EntryCursor#hasDamagedDigest damaged digest} is never written. For
 * one thread.
 *
 * {@snippet :
 * try (Snapshot snapshot = Snapshot.open(file)) {
 *     Exporter.of(ExportFormat.CSV).absolutePaths(true).write(snapshot, csvFile);
 * }
 * }
 */
public final class Exporter {
    private final ExportFormat format;
    private boolean absolutePaths;
    private BiConsumer<BytePath, Omission> listener = (_, _) -> {};

    /** Why a format had to leave a file out. */
    public enum Omission {
        /** It has no digest yet. */
        PENDING,
        /** Its path has a line break. */
        LINE_BREAK,
        /** Its digest is damaged. */
        DAMAGED
    }

    private Exporter(ExportFormat format) {
        this.format = format;
    }

    /** An exporter to a format. It writes relative paths until it is told otherwise. */
    public static Exporter of(ExportFormat format) {
        return new Exporter(format);
    }

    /** Whether paths begin with the snapshot's root. It has no effect on {@link ExportFormat#NCDU}. */
    public Exporter absolutePaths(boolean absolutePaths) {
        this.absolutePaths = absolutePaths;
        return this;
    }

    /** Sets the listener for files that are left out, as only {@link ExportFormat#HASHDEEP} and checksum lists do. */
    public Exporter onOmission(BiConsumer<BytePath, Omission> listener) {
        this.listener = listener;
        return this;
    }

    /**
     * Writes the export to a stream, and flushes it. The stream stays the caller's to close.
     *
     * @return how many files were left out
     * @throws IllegalArgumentException if the snapshot lacks digests that the format needs
     * @throws dev.cairn.dbfile.SnapshotFormatException if the snapshot is damaged
     */
    public long write(Snapshot snapshot, OutputStream out) throws IOException {
        SnapshotChecks.verifyChecksumsOnce(List.of(snapshot));
        PathResolver paths = new PathResolver(absolutePaths ? snapshot.origin().root() : BytePath.ROOT);
        ChecksumListExport list = new ChecksumListExport(snapshot, paths, listener);
        switch (format) {
            case CSV -> CsvExport.write(snapshot, paths, out);
            case JSON -> JsonExport.writeDocument(snapshot, paths, out);
            case JSON_LINES -> JsonExport.writeLines(snapshot, paths, out);
            case NCDU -> NcduExport.write(snapshot, out);
            case HASHDEEP -> list.writeHashdeep(out);
            case SHA1SUM -> list.writeSums(HashAlgorithm.SHA_1, out);
            case SHA256SUM -> list.writeSums(HashAlgorithm.SHA_256, out);
            case SHA512SUM -> list.writeSums(HashAlgorithm.SHA_512, out);
        }
        out.flush();
        return list.omittedCount();
    }

    /**
     * Writes the export to a file, which appears only when it is complete and replaces any file of that name. A pipe, a
     * character device or a descriptor such as {@code /dev/stdout} is written to instead, after what it already holds.
     *
     * @return how many files were left out
     * @throws IllegalArgumentException if the snapshot lacks digests that the format needs
     * @throws IOException if {@code file} is a snapshot or a companion file, which an export never replaces, or cannot
     *     be written, or if the snapshot is damaged
     */
    public long write(Snapshot snapshot, Path file) throws IOException {
        return ExportFile.write(file, out -> write(snapshot, out));
    }
}
