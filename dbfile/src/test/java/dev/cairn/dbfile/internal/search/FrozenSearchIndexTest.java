package dev.cairn.dbfile.internal.search;

import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.match.RequiredText;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.Criterion.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An index of version 2, as first written, must go on leading to the same entries. Its snapshot has 600 entries, and each
 * criterion here is met by the one file {@code reports/Übersicht-2024.pdf}, which lies in a block with no pending digest.
 */
class FrozenSearchIndexTest {
    private static final Path FROZEN = Path.of("src/test/formats/2");
    private static final FileTime MODIFIED = FileTime.from(Instant.parse("2026-01-01T00:00:00.5Z"));
    private static final String WANTED = "reports/Übersicht-2024.pdf";

    static final List<Criterion> CRITERIA = List.of(
            Criterion.nameGlob("übersicht*", Case.INSENSITIVE),
            Criterion.pathRegex("^reports/.*sicht|absent", Criterion.Case.SENSITIVE),
            Criterion.under(BytePath.of("reports"))
                    .and(Criterion.type(FileType.DIRECTORY).negate()),
            Criterion.digestPrefix(Fixtures.digest(SHA_1, "the report").toString()),
            Criterion.idPrefix(EntryId.forPath(BytePath.of(WANTED)).toString()),
            Criterion.size(1_000_000, Long.MAX_VALUE),
            Criterion.modifiedAfter(Instant.parse("2025-01-01T00:00:00Z")));

    @TempDir
    Path directory;

    static Path copyTo(Path file) throws IOException {
        Files.copy(FROZEN.resolve("searchable.ajfs.idx"), Path.of(file + ".idx"));
        return setTime(Files.copy(FROZEN.resolve("searchable.ajfs"), file));
    }

    private static Path setTime(Path file) throws IOException {
        return Files.setLastModifiedTime(file, MODIFIED);
    }

    /** A search that read the damaged entry would throw. */
    @Test
    void eachKindOfCriterionIsStillNarrowed() throws IOException {
        Path file = copyTo(directory.resolve("db"));
        int elsewhere = Files.readString(file, ISO_8859_1).indexOf("logs/day-200");
        Fixtures.patch(file, elsewhere, (byte) 'X');
        try (Snapshot snapshot = Snapshot.open(setTime(file))) {
            for (Criterion criterion : CRITERIA) {
                assertThat(Fixtures.paths(criterion.search(snapshot))).containsExactly(WANTED);
            }
            assertThat(snapshot.find(BytePath.of(WANTED))).isPresent();
        }
    }

    /** The index is made to say that another Java wrote it. */
    @Test
    void namesBeyondAsciiAreAllReadIfAnotherJavaFoldedThem() throws IOException {
        Path file = copyTo(directory.resolve("db"));
        Path indexFile = directory.resolve("db.idx");
        byte[] index = Files.readAllBytes(indexFile);
        int javaVersion = 36;
        index[javaVersion] = 1;
        Files.write(indexFile, SearchIndexFuzzer.withChecksums(index, file));
        try (Snapshot snapshot = Snapshot.open(file)) {
            IndexedSegment segment = snapshot.inner().indexes().searchIndex().segment(0);
            BitSet blocks = new BitSet();
            blocks.set(0, Blocks.countIn(0, snapshot.entryCount()));

            segment.narrow(blocks, BlockFilter.nameWith(new RequiredText.Literal("in no name at all")));

            long wanted = snapshot.find(BytePath.of(WANTED)).orElseThrow().index();
            assertThat(blocks.stream()).containsExactly((int) (wanted / Blocks.ENTRIES));
        }
    }

    @Test
    void theFuzzerFindsNothingInRandomInput() throws IOException {
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            byte[] input = new byte[random.nextInt(90)];
            random.nextBytes(input);
            SearchIndexFuzzer.fuzzerTestOneInput(input);
        }
    }
}
