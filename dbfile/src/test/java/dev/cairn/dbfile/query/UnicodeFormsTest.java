package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.query.Criterion.Case.INSENSITIVE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnicodeFormsTest {
    @TempDir
    Path directory;

    private Snapshot snapshot(String name, String... paths) throws IOException {
        return Snapshot.open(Fixtures.write(
                directory.resolve(name),
                HashAlgorithm.SHA_1,
                Stream.of(paths).map(path -> Fixtures.file(path, "")).toList()));
    }

    private static List<String> bothForms(String text) {
        return List.of(
                Normalizer.normalize(text, Normalizer.Form.NFC), Normalizer.normalize(text, Normalizer.Form.NFD));
    }

    @ParameterizedTest
    @CsvSource({
        "CAFÉ*, café.txt, true",
        "caf?.txt, café.txt, true",
        "caf[èé].txt, café.txt, true",
        "caf[à-ü].txt, café.txt, true",
        "caf\\é.txt, café.txt, true",
        "caf[^é].txt, café.txt, false",
        "caf[é].txt, cafe.txt, false",
        "cafe.txt, café.txt, false",
        "cafè*, café.txt, false",
        "한?, 한글, true",
        "하*, 한글, false",
        "Việt, việt, true",
        "\udcffé?, \udcffé\udce9, true",
        "\udcfeé, \udcffé, false"
    })
    void aGlobInAnyCaseIsAlsoInAnyForm(String glob, String name, boolean matches) throws IOException {
        for (String stored : bothForms(name)) {
            Files.deleteIfExists(directory.resolve("db"));
            try (Snapshot snapshot = snapshot("db", "e\u0301/\u00e9/" + stored)) {
                for (String typed : bothForms(glob)) {
                    assertThat(Criterion.nameGlob(typed, INSENSITIVE)
                                    .search(snapshot)
                                    .next())
                            .isEqualTo(matches);
                    assertThat(Criterion.pathGlob("\u00c9/E\u0301/" + typed, INSENSITIVE)
                                    .search(snapshot)
                                    .next())
                            .isEqualTo(matches);
                }
            }
        }
    }

    @Test
    void otherMatchesAreAsSpelled() throws IOException {
        try (Snapshot snapshot = snapshot("db", "e\u0301", "\u00e9", "\uf900")) {
            assertThat(Fixtures.paths(Criterion.nameGlob("\u00e9").search(snapshot)))
                    .containsExactly("\u00e9");
            assertThat(Fixtures.paths(Criterion.nameGlob("E*", INSENSITIVE).search(snapshot)))
                    .containsExactly("e\u0301");
            assertThat(Fixtures.paths(
                            Criterion.nameGlob("[\uf900-\uf901]", INSENSITIVE).search(snapshot)))
                    .containsExactly("\uf900");
        }
    }

    @Test
    void respellingsArePathsThatEachSideHasInItsOwnForm() throws IOException {
        List<String> pairs = new ArrayList<>();
        try (Snapshot left = snapshot(
                        "left", "\u00e9/f", "a\u00e9", "both\u00e9", "bothe\u0301", "x\u00e9", "\udcffe\u0301");
                Snapshot right = snapshot("right", "e\u0301/f", "ae\u0301", "both\u00e9", "x\u00e8", "\udcff\u00e9")) {
            Respellings.forEach(left, right, pair -> pairs.add(pair.left() + " " + pair.right()));
            assertThat(pairs).containsExactly("a\u00e9 ae\u0301", "\u00e9/f e\u0301/f", "\udcffe\u0301 \udcff\u00e9");
            pairs.clear();
            Respellings.forEach(left, right, pair -> !pairs.add(pair.left().toString()));
            assertThat(pairs).containsExactly("a\u00e9");
        }
    }
}
