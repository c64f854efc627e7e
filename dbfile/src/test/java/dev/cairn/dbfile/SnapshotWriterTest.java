package dev.cairn.dbfile;

import static dev.cairn.dbfile.Fixtures.DIRECTORY;
import static dev.cairn.dbfile.Fixtures.FILE;
import static dev.cairn.dbfile.Fixtures.ROOT;
import static dev.cairn.dbfile.Fixtures.TIME;
import static dev.cairn.dbfile.Fixtures.directory;
import static dev.cairn.dbfile.Fixtures.file;
import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.dbfile.Fixtures.Item;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotWriterTest {
    @TempDir
    Path directory;

    private Path file;

    @BeforeEach
    void setUp() {
        file = directory.resolve("db.ajfs");
    }

    @Test
    void writesTheDocumentedBytes() throws IOException {
        OffsetDateTime time = OffsetDateTime.parse("1970-01-01T05:30:01.000000002+05:30");
        Fixtures.write(file, SHA_1, List.of(file("a", "a").at(time)));

        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        int first = bytes.getInt(18);
        String sha1OfA = "86f7e437faa5a7fce15d1ddcb9eaeaea377667b8";
        String entry =
                sha1OfA + "0100000000000000" + "00000000" + "a4010000" + "0f010000000e7791f70100000002014a" + "0161";
        String lookup = "414a4343" + sha1OfA + littleEndian(first) + "414a4343";
        String hashes = "414a4858" + "01" + "01000000" + "00000000" + sha1OfA + "414a4858";
        assertThat(hex(first, bytes.capacity())).isEqualTo(entry + lookup + hashes);

        CRC32 crc = new CRC32();
        crc.update(bytes.slice(68, first + 86 - 68));
        assertThat(hex(0, 68))
                .isEqualTo("414a46530100" + littleEndian((int) crc.getValue()) + "01000000" + "01000000"
                        + littleEndian(first) + littleEndian(first + 54) + "0200"
                        + littleEndian(first + 86).repeat(2) + "00".repeat(32));
    }

    private String hex(int from, int to) throws IOException {
        return HexFormat.of().formatHex(Files.readAllBytes(file), from, to);
    }

    private static String littleEndian(int value) {
        return HexFormat.of().toHexDigits(Integer.reverseBytes(value));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1969-12-31T23:59:58.5Z",
                "1900-01-01T00:00+00:19:32",
                "1960-01-01T00:00-00:44:30",
                "2024-01-01T00:00-00:00:30",
                "-0001-01-01T00:00-18:00",
                "+300000-01-01T00:00:00.999999999+14:00"
            })
    void keepsATimeAndItsOffset(OffsetDateTime time) throws IOException {
        Fixtures.write(file, null, List.of(directory(".").at(time), file("f", "")));
        assertThat(Fixtures.entries(file).getFirst().modified().toString()).isEqualTo(time.toString());
    }

    @Test
    void keepsTheInstantWhereTheOffsetWouldReadAsUtc() throws IOException {
        OffsetDateTime london = OffsetDateTime.parse("1800-01-01T00:00-00:01:15");
        Fixtures.write(file, null, List.of(directory(".").at(london)));
        assertThat(Fixtures.entries(file).getFirst().modified().toString()).isEqualTo("1800-01-01T00:01:15Z");
    }

    @Test
    void keepsPathsOfEveryLengthAcrossItsBuffers() throws IOException {
        List<Item> items = IntStream.concat(IntStream.range(1, 1500), IntStream.of(16_383, 16_384, 300_000, 1 << 20))
                .mapToObj(length -> file("n".repeat(length), "x"))
                .toList();
        Fixtures.write(file, SHA_256, items);
        assertThat(Fixtures.entries(file).stream().map(Entry::path).toList())
                .isEqualTo(items.stream().map(Item::path).toList());
    }

    @Test
    void writesNoLookupTableWithoutEntries() throws IOException {
        for (HashAlgorithm algorithm : new HashAlgorithm[] {null, SHA_256}) {
            Fixtures.write(file, algorithm, List.of());
            assertThat(hex(22, 26) + hex(28, 32)).isEqualTo("00".repeat(8));
            try (Snapshot snapshot = Snapshot.open(file)) {
                snapshot.check();
                assertThat(snapshot.entries()).isEmpty();
                assertThat(snapshot.find(BytePath.ROOT)).isEmpty();
                assertThat(snapshot.subtree(BytePath.ROOT).next()).isFalse();
            }
        }
    }

    @Test
    void showsNothingUntilTheCommitAndLeavesNothingWithoutOne() throws IOException {
        try (SnapshotWriter writer = SnapshotWriter.create(file, ROOT)) {
            writer.add(BytePath.ROOT, 0, DIRECTORY, TIME);
            assertThat(file).doesNotExist();
        }
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void createRefusesAnExistingFile() throws IOException {
        Files.writeString(file, "precious");
        assertThatThrownBy(() -> SnapshotWriter.create(file, ROOT)).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(file).hasContent("precious");
    }

    @Test
    void refusesBadEntriesAndStepsOutOfOrder() throws IOException {
        try (SnapshotWriter writer = SnapshotWriter.create(file, ROOT)) {
            for (String bad : List.of("", "/a", "./a", "a/", "../a", "n".repeat((1 << 20) + 1))) {
                assertThatIllegalArgumentException().isThrownBy(() -> writer.add(BytePath.of(bad), 0, FILE, TIME));
            }
            assertThatIllegalArgumentException().isThrownBy(() -> writer.add(BytePath.ROOT, -1, DIRECTORY, TIME));
            assertThat(writer.add(BytePath.ROOT, 0, DIRECTORY, TIME)).isZero();
            writer.commit();
            assertThatIllegalStateException().isThrownBy(() -> writer.add(BytePath.of("a"), 0, FILE, TIME));
            assertThatIllegalStateException().isThrownBy(writer::commit);
        }
        assertThat(Fixtures.entries(file)).hasSize(1);
    }

    @Test
    void refusesARepeatedPath() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fixtures.write(file, null, List.of(file("a", ""), file("b", ""), file("a", ""))))
                .withMessageContaining("path a only once");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void digestsCanBeFilledInLaterAndInAnyOrder() throws IOException {
        Fixtures.write(
                file,
                SHA_1,
                List.of(
                        directory("."),
                        file("a", "").pending(),
                        file("b", "b"),
                        file("c", "").pending()));
        Digest digest = Fixtures.digest(SHA_1, "");
        try (DigestWriter writer = DigestWriter.open(file)) {
            assertThat(Fixtures.paths(writer.pending())).containsExactly("a", "c");
            assertThatIllegalArgumentException().isThrownBy(() -> writer.write(0, digest));
            assertThatIllegalArgumentException().isThrownBy(() -> writer.write(1, Fixtures.digest(SHA_256, "")));
            writer.write(3, digest);
            writer.flush();
            assertThat(Fixtures.paths(writer.pending())).containsExactly("a");
            writer.write(1, digest);
        }
        assertThat(Fixtures.entries(file).stream().flatMap(entry -> entry.digest().stream()))
                .containsExactly(digest, Fixtures.digest(SHA_1, "b"), digest);
    }

    @Test
    void aDigestCutAtASectorBoundaryIsPendingAgain() throws IOException {
        List<Item> items =
                IntStream.range(100, 200).mapToObj(i -> file("f" + i, "x")).toList();
        Fixtures.write(file, SHA_256, items);
        long firstDigest = Files.size(file) - 4 - 100 * 36 + 4;
        int torn = IntStream.range(0, 100)
                .filter(row -> (firstDigest + row * 36L) % 512 > 512 - 32)
                .findFirst()
                .orElseThrow();
        long start = firstDigest + torn * 36L;
        Fixtures.patch(file, start, new byte[(int) (512 - start % 512)]);
        try (DigestWriter writer = DigestWriter.open(file)) {
            assertThat(Fixtures.paths(writer.pending())).containsExactly("f" + (100 + torn));
        }
    }
}
