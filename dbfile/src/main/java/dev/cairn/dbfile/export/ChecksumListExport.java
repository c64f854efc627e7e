package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.Exporter.Omission;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.print.TextOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Writes a list that files can be checked against, in the format of hashdeep or of {@code sha256sum} and its like. */
final class ChecksumListExport {
    private static final String ESCAPED = "\\\n\r";
    private static final String ESCAPES = "\\nr";

    private final Snapshot snapshot;
    private final PathResolver paths;
    private final BiConsumer<BytePath, Omission> listener;
    private long omittedCount;

    ChecksumListExport(Snapshot snapshot, PathResolver paths, BiConsumer<BytePath, Omission> listener) {
        this.snapshot = snapshot;
        this.paths = paths;
        this.listener = listener;
    }

    long omittedCount() {
        return omittedCount;
    }

    /** Writes a header, and then the size, digest and path of each file. */
    void writeHashdeep(OutputStream stream) throws IOException {
        String column = switch (SnapshotChecks.requireAlgorithm(snapshot)) {
            case SHA_1 -> "sha1";
            case SHA_256 -> "sha256";
            case SHA_512 ->
                throw new IllegalArgumentException(snapshot.file() + ": hashdeep cannot read SHA-512 digests");
        };
        TextOutput out = TextOutput.forStream();
        out.ascii("%%%% HASHDEEP-1.0\n%%%% size," + column + ",filename\n## Exported by cairn from ");
        out.put(PathStyle.QUOTED.format(snapshot.origin().root())).ascii("\n##\n");
        PathResolver names = paths.openableIn(snapshot);
        for (EntryCursor file = snapshot.cursor(); nextWithSoundDigest(file); ) {
            TextOutput path = names.of(file);
            if (hasLineBreak(path)) {
                omit(file, Omission.LINE_BREAK);
            } else {
                out.decimal(file.sizeBytes()).put(',');
                putDigest(file, out).ascii(paths.isRelative() ? ",./" : ",");
                out.put(path.array(), 0, path.size()).put('\n').endRecord(stream);
            }
        }
        out.drainTo(stream);
    }

    private static boolean hasLineBreak(TextOutput path) {
        for (int i = 0; i < path.size(); i++) {
            if (path.array()[i] == '\n' || path.array()[i] == '\r') {
                return true;
            }
        }
        return false;
    }

    /** Writes the digest and the path of each file. */
    void writeSums(HashAlgorithm algorithm, OutputStream stream) throws IOException {
        HashAlgorithm recorded = SnapshotChecks.requireAlgorithm(snapshot);
        if (recorded != algorithm) {
            throw new IllegalArgumentException(snapshot.file() + ": its digests are of " + recorded.standardName()
                    + ", not " + algorithm.standardName());
        }
        TextOutput out = TextOutput.forStream();
        PathResolver names = paths.openableIn(snapshot);
        for (EntryCursor file = snapshot.cursor(); nextWithSoundDigest(file); ) {
            putSumLine(file, names.of(file), out);
            out.endRecord(stream);
        }
        out.drainTo(stream);
    }

    private static void putSumLine(EntryCursor file, TextOutput path, TextOutput out) throws IOException {
        byte[] bytes = path.array();
        boolean hasEscapes = false;
        for (int i = 0; i < path.size(); i++) {
            hasEscapes |= bytes[i] == '\\' || bytes[i] == '\n' || bytes[i] == '\r';
        }
        // The name "-" would have sha256sum read its standard input.
        boolean isDash = path.size() == 1 && bytes[0] == '-';
        putDigest(file, out.ascii(hasEscapes ? "\\" : "")).ascii(isDash ? "  ./" : "  ");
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

    /** A suspect file gets its digest from before the damage, so that damaged content fails the check. */
    private static TextOutput putDigest(EntryCursor file, TextOutput out) throws IOException {
        Optional<Digest> beforeDamage = file.digestBeforeDamage();
        return beforeDamage.isPresent() ? out.hex(beforeDamage.get().toBytes()) : out.digest(file);
    }

    /** Moves to the next file that has a sound digest, and reports the files that it passes over. */
    private boolean nextWithSoundDigest(EntryCursor entry) throws IOException {
        while (entry.next()) {
            if (entry.hasDigest() && !entry.hasDamagedDigest()) {
                return true;
            }
            if (entry.type() == FileType.REGULAR_FILE) {
                omit(entry, entry.hasDigest() ? Omission.DAMAGED : Omission.PENDING);
            }
        }
        return false;
    }

    private void omit(EntryCursor file, Omission reason) throws IOException {
        listener.accept(file.path(), reason);
        omittedCount++;
    }
}
