package dev.cairn.tools.snapshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotWriter;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.StreamKind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FileGroupTextTest {
    private static final Digest DIGEST = Digest.parse("0123456789abcdef".repeat(8));
    private static final String HUGE = Long.MAX_VALUE + " [9.2 EB]";

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(StreamKind.class)
    void printsTheLongestDigestAndNumbersAmongPathsOfAnyLength(StreamKind kind) throws IOException {
        List<String> paths = IntStream.range(0, 1100)
                .mapToObj(i -> i + "\t" + "x".repeat(i % 2 == 0 ? 3 * i : 0))
                .toList();
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        Output out = new Output(Channels.newChannel(printed), kind);
        try (Snapshot snapshot = Snapshot.open(writeEqualFiles(paths))) {
            new DupesPrinter(List.of(snapshot), out).printFiles(Duplicates.in(snapshot));
        }
        out.flush();

        StringBuilder expected = new StringBuilder(">>>\nHash: " + DIGEST + "\nSize: " + HUGE + "\n\n");
        for (int i = 0; i < paths.size(); i++) {
            String shown = kind == StreamKind.TERMINAL ? paths.get(i).replace("\t", "\\t") : paths.get(i);
            expected.append("[" + i + "]: " + shown + "\n");
        }
        expected.append("\nCount: 1100\nTotal Size: " + HUGE + "\n<<<\n\nTotal size of all duplicates: " + HUGE + "\n");
        assertThat(printed.toString(UTF_8)).isEqualTo(expected.toString());
    }

    private Path writeEqualFiles(List<String> paths) throws IOException {
        Path file = directory.resolve("db");
        OffsetDateTime time = OffsetDateTime.parse("2024-01-01T00:00Z");
        try (SnapshotWriter writer = SnapshotWriter.create(file, BytePath.of("/srv"))) {
            for (String path : paths) {
                writer.add(BytePath.of(path), Long.MAX_VALUE, FileMode.ofPosix(0100644), time);
            }
            try (DigestWriter digests = writer.commitWithHashTable(HashAlgorithm.SHA_512)) {
                for (int index = 0; index < paths.size(); index++) {
                    digests.write(index, DIGEST);
                }
            }
        }
        return file;
    }
}
