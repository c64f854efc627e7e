package dev.cairn.dbfile.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RespelledFilesTest extends TreeCase {
    private static final String COMPOSED = "\u00e9";
    private static final String DECOMPOSED = "e\u0301";

    /** By bytes, so that the locale does not matter. */
    private void put(Path top, String name, String content) throws IOException {
        Path path = top.resolve(BytePath.of(name).toPath());
        Files.createDirectories(path.getParent());
        Files.setLastModifiedTime(Files.writeString(path, content), FileTime.from(NOON));
    }

    private List<String> verifyCopy(Map<String, String> recorded, Map<String, String> copied) throws IOException {
        Path copy = scratch.resolve("copy");
        for (var each : recorded.entrySet()) {
            put(root, each.getKey(), each.getValue());
        }
        for (var each : copied.entrySet()) {
            put(copy, each.getKey(), each.getValue());
        }
        scan();
        return Trees.verify(file, copy);
    }

    @Test
    void eachNameOfAPathMayHaveEitherForm() throws IOException {
        assertThat(verifyCopy(
                        Map.of(
                                COMPOSED + "/plain/" + DECOMPOSED,
                                "1",
                                "\ud55c",
                                "2",
                                "\udcff" + COMPOSED,
                                "3",
                                COMPOSED + DECOMPOSED,
                                "4"),
                        Map.of(
                                DECOMPOSED + "/plain/" + COMPOSED,
                                "1",
                                "\u1112\u1161\u11ab",
                                "2",
                                "\udcff" + DECOMPOSED,
                                "3",
                                DECOMPOSED + COMPOSED,
                                "4")))
                .isEmpty();
    }

    @Test
    void theFileThatIsFoundIsRead() throws IOException {
        assertThat(verifyCopy(Map.of(COMPOSED, "1", "\u00e8", "2"), Map.of(DECOMPOSED, "#", "e", "2")))
                .containsExactly("MISSING \u00e8", "CORRUPT " + COMPOSED);
    }

    @Test
    void aRecordedTwinNeverStandsIn() throws IOException {
        assertThat(verifyCopy(
                        Map.of(
                                COMPOSED,
                                "1",
                                DECOMPOSED,
                                "1",
                                "d" + COMPOSED + "/f",
                                "2",
                                "d" + DECOMPOSED + "/f",
                                "2"),
                        Map.of(DECOMPOSED, "1", "d" + COMPOSED + "/f", "2")))
                .containsExactly("MISSING d" + DECOMPOSED + "/f", "MISSING " + COMPOSED);
    }

    @Test
    void aFolderMayBeSplitBetweenTheFormsAndTheRecordedOneComesFirst() throws IOException {
        assertThat(verifyCopy(
                        Map.of(COMPOSED + "/a", "1", COMPOSED + "/b", "2"),
                        Map.of(COMPOSED + "/a", "1", DECOMPOSED + "/a", "#", DECOMPOSED + "/b", "2")))
                .isEmpty();
    }
}
