package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.Exporter.Omission;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.BiConsumer;

/** Writes what {@code sha256sum} and its like would: the digest and the path of each hashed file. */
final class SumListExport {
    private static final String ESCAPED = "\\\n\r";
    private static final String ESCAPES = "\\nr";

    private SumListExport() {}

    /** Returns how many files were left out. */
    static long write(
            Snapshot snapshot,
            HashAlgorithm algorithm,
            PathResolver paths,
            BiConsumer<BytePath, Omission> listener,
            OutputStream stream)
            throws IOException {
        HashAlgorithm recorded = SnapshotChecks.requireAlgorithm(snapshot);
        if (recorded != algorithm) {
            throw new IllegalArgumentException(snapshot.file() + ": its digests are of " + recorded.standardName()
                    + ", not " + algorithm.standardName());
        }
        TextOutput out = TextOutput.forStream();
        PathResolver names = paths.openableIn(snapshot);
        long omitted = 0;
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            if (entry.hasDigest() && !entry.hasDamagedDigest()) {
                putLine(entry, names.of(entry), out);
                out.endRecord(stream);
            } else if (entry.type() == FileType.REGULAR_FILE) {
                listener.accept(entry.path(), Omission.PENDING);
                omitted++;
            }
        }
        out.drainTo(stream);
        return omitted;
    }

    private static void putLine(EntryCursor entry, TextOutput path, TextOutput out) throws IOException {
        byte[] bytes = path.array();
        boolean hasEscapes = false;
        for (int i = 0; i < path.size(); i++) {
            hasEscapes |= bytes[i] == '\\' || bytes[i] == '\n' || bytes[i] == '\r';
        }
        // The name "-" would have sha256sum read its standard input.
        boolean isDash = path.size() == 1 && bytes[0] == '-';
        out.ascii(hasEscapes ? "\\" : "").trustedDigest(entry).ascii(isDash ? "  ./" : "  ");
        int plainFrom = 0;
        for (int i = 0; hasEscapes && i < path.size(); i++) {
            int escape = ESCAPED.indexOf(bytes[i] & 0xFF);
            if (escape >= 0) {
                out.put(bytes, plainFrom, i).put('\\').put(ESCAPES.charAt(escape));
                plainFrom = i + 1;
            }
        }
        out.put(bytes, plainFrom, path.size()).put('\n');
    }
}
