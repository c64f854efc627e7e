package dev.cairn.dbfile.export;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.match.Utf8;
import dev.cairn.dbfile.internal.print.TextOutput;
import java.io.IOException;
import java.io.OutputStream;

/** Writes {@link ExportFormat#CSV}. Paths keep their bytes, which a library working on characters could not do. */
final class CsvExport {
    /** Spreadsheets for East Asian languages also start a formula at the full-width forms. */
    private static final String FORMULA_STARTS = "=+-@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20";

    private CsvExport() {}

    static void write(Snapshot snapshot, PathResolver paths, OutputStream stream) throws IOException {
        TextOutput out = TextOutput.forStream().ascii("Id,Size,Mode,ModTime,IsDir,");
        snapshot.hashAlgorithm().ifPresent(algorithm -> out.ascii("Hash (" + algorithm.standardName() + "),"));
        out.ascii("Path\n");
        boolean hashed = snapshot.hashAlgorithm().isPresent();
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            out.id(entry).put(',').decimal(entry.sizeBytes()).put(',');
            out.mode(entry).put(',').modified(entry).put(',');
            out.ascii(entry.type() == FileType.DIRECTORY ? "true," : "false,");
            if (hashed) {
                if (!entry.hasDamagedDigest()) {
                    out.digest(entry);
                }
                out.put(',');
            }
            TextOutput path = paths.of(entry);
            putPath(out, path.array(), path.size());
            out.put('\n').endRecord(stream);
        }
        out.drainTo(stream);
    }

    private static void putPath(TextOutput out, byte[] path, int length) {
        boolean quoted = path[0] == ' ' || path[0] == '\t';
        for (int i = 0; i < length && !quoted; i++) {
            quoted = path[i] == ',' || path[i] == '"' || path[i] == '\n' || path[i] == '\r';
        }
        out.ascii(quoted ? "\"" : "").ascii(looksLikeAFormula(path, length) ? "./" : "");
        int from = 0;
        for (int i = 0; quoted && i < length; i++) {
            if (path[i] == '"') {
                out.put(path, from, i + 1);
                from = i;
            }
        }
        out.put(path, from, length).ascii(quoted ? "\"" : "");
    }

    /** Leading spaces are skipped, because some spreadsheets trim a cell before they look for a formula. */
    private static boolean looksLikeAFormula(byte[] path, int length) {
        int at = 0;
        while (at < length - 1 && path[at] == ' ') {
            at++;
        }
        return FORMULA_STARTS.indexOf(Utf8.codePointAt(path, at, length)) >= 0;
    }
}
