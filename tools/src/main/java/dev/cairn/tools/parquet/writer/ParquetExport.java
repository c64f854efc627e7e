package dev.cairn.tools.parquet.writer;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.parquet.ParquetFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;

/** Writes a snapshot as one Parquet file, with a row for each entry. */
public final class ParquetExport implements ParquetFiles {
    private static final String ROOT = "cairn.root";
    private static final String CREATED = "cairn.created";

    /** A file ends with the length of its footer, and a magic number. */
    private static final int END_BYTES = 8;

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
        String root = new String(snapshot.origin().root().toBytes(), StandardCharsets.UTF_8);
        String created = snapshot.origin().created().toInstant().toString();
        groups.end(Map.of(ROOT, root, CREATED, created));
    }

    @Override
    public Optional<Instant> createdOf(Path file) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try (FileChannel channel = FileChannel.open(file)) {
            ByteBuffer end = ByteBuffer.allocate(END_BYTES).order(ByteOrder.LITTLE_ENDIAN);
            channel.read(end, channel.size() - END_BYTES);
            channel.position(channel.size() - END_BYTES - end.getInt(0));
            FileMetaData footer = Util.readFileMetaData(new BufferedInputStream(Channels.newInputStream(channel)));
            return Optional.ofNullable(footer.getKey_value_metadata()).stream()
                    .flatMap(List::stream)
                    .filter(pair -> CREATED.equals(pair.getKey()) && pair.isSetValue())
                    .map(pair -> Instant.parse(pair.getValue()))
                    .findFirst();
        } catch (IOException | IllegalArgumentException | DateTimeParseException notAnExport) {
            return Optional.empty();
        }
    }
}
