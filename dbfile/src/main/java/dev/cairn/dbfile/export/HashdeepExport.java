package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.Exporter.Omission;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.BiConsumer;

/** Writes {@link ExportFormat#HASHDEEP}: a header, then the size, digest and path of each hashed file. */
final class HashdeepExport {
    private HashdeepExport() {}

    /** Returns how many files were left out. */
    static long write(
            Snapshot snapshot, PathResolver paths, BiConsumer<BytePath, Omission> listener, OutputStream stream)
            throws IOException {
        TextOutput out = TextOutput.forStream();
        out.ascii("%%%% HASHDEEP-1.0\n%%%% size," + columnName(snapshot) + ",filename\n## Exported by cairn from ");
        BytePath root = snapshot.origin().root();
        PathStyle.QUOTED.put(out, root.toBytes(), root.length());
        out.ascii("\n##\n");
        PathResolver names = paths.openableIn(snapshot);
        long omitted = 0;
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            if (entry.type() != FileType.REGULAR_FILE) {
                continue;
            }
            TextOutput path = names.of(entry);
            boolean sound = entry.hasDigest() && !entry.hasDamagedDigest();
            if (!sound || hasLineBreak(path)) {
                listener.accept(entry.path(), sound ? Omission.LINE_BREAK : Omission.PENDING);
                omitted++;
            } else {
                out.decimal(entry.sizeBytes()).put(',').trustedDigest(entry).ascii(paths.isRelative() ? ",./" : ",");
                out.put(path.array(), 0, path.size()).put('\n').endRecord(stream);
            }
        }
        out.drainTo(stream);
        return omitted;
    }

    private static String columnName(Snapshot snapshot) {
        return switch (SnapshotChecks.requireAlgorithm(snapshot)) {
            case SHA_1 -> "sha1";
            case SHA_256 -> "sha256";
            case SHA_512 ->
                throw new IllegalArgumentException(snapshot.file() + ": hashdeep cannot read SHA-512 digests");
        };
    }

    private static boolean hasLineBreak(TextOutput path) {
        for (int i = 0; i < path.size(); i++) {
            if (path.array()[i] == '\n' || path.array()[i] == '\r') {
                return true;
            }
        }
        return false;
    }
}
