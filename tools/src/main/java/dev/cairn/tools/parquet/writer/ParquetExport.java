package dev.cairn.tools.parquet.writer;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.parquet.ParquetFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** Writes a snapshot as one Parquet file, with a row for each entry. */
public final class ParquetExport implements ParquetFiles {
    @Override
    public Optional<Instant> createdOf(Path file) {
        return ParquetFooter.createdOf(file);
    }

    @Override
    public void write(Snapshot snapshot, boolean absolutePaths, OutputStream out) throws IOException {
        snapshot.verifyChecksum();
        BytePath base = absolutePaths ? snapshot.origin().root() : BytePath.ROOT;
        RowGroups groups = new RowGroups(snapshot, base, out);
        EntryCursor entry = snapshot.cursor();
        for (boolean more = entry.next(); more; ) {
            more = groups.writeOneFrom(entry);
        }
        // After a failure there is no footer, since that would end the rows so far as if they were all.
        groups.end(ParquetFooter.describe(snapshot.origin()));
    }
}
