package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A scan runs while a folder is closed to it, and another once it is open again. */
class UnreadableFoldersTest {
    private static final String LOST = "lost";

    /** A script, and then the paths of Ann's file, Bob's file and the empty folder. */
    private static final String CASES = """
            mv a/p x; mv b/p a; mv x b/p | b/p a/p a/sub/empty
            mv a/p b | b/p lost a/sub/empty
            mv a/p . | p b/p a/sub/empty
            mv b/p a | lost a/p a/sub/empty
            mv a/sub/empty . | a/p b/p empty
            mv a/sub b | a/p b/p b/sub/empty
            ln a/p ../link; mv a/p b | lost lost a/sub/empty
            """;

    @Test
    void noIdGoesToAnotherFile(@TempDir Path top) throws Exception {
        // The superuser ignores modes unless it gives up these capabilities.
        boolean superuser = Shell.run(top, "id -u").equals("0");
        String unprivileged = superuser ? "setpriv --bounding-set=-dac_override,-dac_read_search " : "";
        assertThat(Shell.run(top, unprivileged + Shell.java(Cases.class))).isEqualTo("all held");
    }

    static final class Cases {
        public static void main(String[] arguments) throws Exception {
            for (String line : CASES.lines().toList()) {
                for (String mode : List.of("000", "644")) {
                    String[] parts = line.split(" \\| ", -1);
                    assertThat(pathsAfter(parts[0], mode))
                            .as("%s, mode %s", line, mode)
                            .isEqualTo(parts[1]);
                }
            }
            System.out.println("all held");
        }

        private static String pathsAfter(String script, String mode) throws Exception {
            Path root = Files.createDirectory(
                    Files.createTempDirectory(Path.of("."), "case").resolve("db"));
            Shell.run(root, "mkdir -p a/sub/empty b; echo Ann > a/p; echo Robert > b/p");
            try (FileDatabase db = FileDatabase.open(root)) {
                // The pause lets the clock advance, so that a folder which changes gets a new time.
                Shell.run(root, "sleep 0.012; " + script + "; chmod " + mode + " a");
                ScanReport report = db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);
                Shell.run(root, "chmod 755 a");
                assertThat(report.unreadable()).isNotEmpty();
                db.scanForChanges(databaseId(), ScanPolicy.ADD_NEW, true);
                return String.join(" ", pathOf(db, "p", 0), pathOf(db, "p", 1), pathOf(db, "empty", 0));
            }
        }

        private static String pathOf(FileDatabase db, String name, int slot) {
            ItemId id = ItemId.withIndex(name, slot);
            return db.getIdsByName(name).contains(id) ? db.locateRelative(id).toString() : LOST;
        }
    }
}
