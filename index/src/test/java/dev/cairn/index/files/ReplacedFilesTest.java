package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.files.ScanReport.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An item's inode is in a new place and its path has another file, after a move or after a backup and a save. */
class ReplacedFilesTest {
    private static final ItemId ITEM = ItemId.id("p");
    private static final String LOST = "lost";

    /** The pause lets the file system's clock advance. */
    private static final String FUNCTIONS = """
            pause() { sleep 0.025; }
            save() { echo saved > ../draft; mv ../draft a/p; }
            """;

    /**
     * A script, and what the item's ID may lead to afterwards. There are two answers where it depends on whether two
     * commands ran in one moment.
     */
    private static final String CASES = """
            mv a/p b; pause; echo other > a/p; pause; chmod -R g+w . | first
            mv a/p b; pause; echo other > a/p; pause; chmod g+w a/p b/p | first
            mv a/p b; pause; echo other > a/p; pause; touch a/p b/p | first
            mv a/p b; pause; echo other > a/p; chmod g+w a/p b/p | first lost
            echo other > ../new; pause; mv a/p b; mv ../new a/p | first
            cp -al . ../outside; mkdir old; mv a/* old; echo other > a/p | first
            mkdir old; mv a/p old; ln a/q old; echo other > a/p | lost
            mv a/p b; pause; cp -al b backup; echo other > a/p | lost
            ln a/p b; pause; save | first lost
            cp -rl a backup; save | lost
            pause; cp -al a backup; save | saved
            pause; cp -al a backup; save; pause; save; chmod -R g+w . | saved
            pause; cp -al a monday; cp -al a tuesday; save | saved
            rm a/q; pause; cp -al a backup; save | saved lost
            """;

    @TempDir
    Path parent;

    static Stream<Arguments> cases() {
        return CASES.lines()
                .map(line -> line.split(" \\| ", -1))
                .map(parts -> Arguments.of(parts[0], List.of(parts[1].split(" ", -1))));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theIdGoesToNoOtherFileAndNeitherIsDeleted(String script, List<String> answers) throws Exception {
        Path root = Files.createDirectory(parent.resolve("db"));
        Shell.run(root, "mkdir a b; echo first > a/p; echo neighbour > a/q");
        try (FileDatabase db = FileDatabase.open(root)) {
            Shell.run(root, FUNCTIONS + script);
            String versions = Shell.run(root, "find . -name p | sort | xargs cat");

            List<Change> strangers = db.findStrangers(databaseId(), true);
            assertThat(db.findStrangers(databaseId(), true)).isEqualTo(strangers);
            db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);

            assertThat(Shell.run(root, "find . -name p | sort | xargs cat")).isEqualTo(versions);
            assertThat(contentOfItem(db)).isIn(answers);
        }
        try (FileDatabase db = FileDatabase.open(root)) {
            assertThat(contentOfItem(db)).isIn(answers);
        }
    }

    private static String contentOfItem(FileDatabase db) throws IOException {
        return db.getIdsByName(ITEM.name()).contains(ITEM)
                ? Files.readString(db.locateAbsolute(ITEM)).strip()
                : LOST;
    }
}
