package dev.cairn.dbfile.export;

import static dev.cairn.dbfile.Fixtures.directory;
import static dev.cairn.dbfile.Fixtures.file;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.EntryPrinter.Columns;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntryPrinterTest {
    @TempDir
    Path directory;

    @Test
    void printsDetails() throws IOException {
        String sha1OfA = "86f7e437faa5a7fce15d1ddcb9eaeaea377667b8";
        assertThat(print(List.of(file("a", "a")), Columns.DETAILS_AND_DIGEST, printer -> printer))
                .isEqualTo("{" + sha1OfA + "}, " + sha1OfA + ", 1, \"a\", -rw-r--r--, 2024-02-29T12:00:00.5Z\n");
    }

    @ParameterizedTest
    @CsvSource({"/, /|/a|", "/srv, /srv|/srv/a|", "., .|a|"})
    void printsPathsUnderABase(String base, String expected) throws IOException {
        String printed = print(
                List.of(directory("."), file("a", "")),
                Columns.PATH,
                printer -> printer.under(BytePath.of(base)).nulTerminated(true));
        assertThat(printed).isEqualTo(expected.replace('|', '\0'));
    }

    @ParameterizedTest
    @CsvSource({
        "1969-12-31T23:59:58.000000001Z, 1969-12-31T23:59:58.000000001Z",
        "2024-01-01T00:00-03:30, 2024-01-01T00:00:00-03:30",
        "0987-06-05T04:03:02.100+05:45, 0987-06-05T04:03:02.1+05:45",
        "1900-01-01T00:00:32+00:19:32, 1900-01-01T00:00:00+00:19"
    })
    void printsTimesInTheirOwnOffset(OffsetDateTime time, String expected) throws IOException {
        assertThat(print(List.of(file("a", "").at(time)), Columns.DETAILS, printer -> printer))
                .endsWith(", " + expected + "\n");
    }

    @Test
    void escapesWhatCouldHarmATerminalOrMislead() {
        BytePath path = BytePath.of("é \"\\\033[2J\n\177\u009b\u202e\uDCE9\u00a0\u200d");
        assertThat(PathStyle.RAW.format(path)).isEqualTo(path.toBytes());
        assertThat(new String(PathStyle.ESCAPED.format(path), UTF_8))
                .isEqualTo("é \"\\\\x1b[2J\\n\\x7f\\u009b\\u202e\\xe9\u00a0\u200d");
        assertThat(new String(PathStyle.QUOTED.format(path), UTF_8))
                .isEqualTo("\"é \\\"\\\\\\x1b[2J\\n\\x7f\\u009b\\u202e\\xe9\\u00a0\\u200d\"");
    }

    private String print(List<Fixtures.Item> items, Columns columns, UnaryOperator<EntryPrinter> settings)
            throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        EntryPrinter printer = settings.apply(new EntryPrinter(out, columns));
        try (Snapshot snapshot = Snapshot.open(Fixtures.write(directory.resolve("db"), HashAlgorithm.SHA_1, items))) {
            for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                printer.print(entry);
            }
        }
        printer.flush();
        return out.toString(UTF_8);
    }
}
