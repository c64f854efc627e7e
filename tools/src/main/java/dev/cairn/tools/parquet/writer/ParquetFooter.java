package dev.cairn.tools.parquet.writer;

import dev.cairn.dbfile.Origin;
import java.io.BufferedInputStream;
import java.io.IOException;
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

/** What the footer of an export says of its snapshot. */
final class ParquetFooter {
    private static final String ROOT = "cairn.root";
    private static final String CREATED = "cairn.created";

    /** A file ends with the length of its footer, and a magic number. */
    private static final int END_BYTES = 8;

    private ParquetFooter() {}

    static Map<String, String> describe(Origin origin) {
        String root = new String(origin.root().toBytes(), StandardCharsets.UTF_8);
        return Map.of(ROOT, root, CREATED, origin.created().toInstant().toString());
    }

    /** When the snapshot was made. It is empty unless the file is an export that can be read. */
    static Optional<Instant> createdOf(Path file) {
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
