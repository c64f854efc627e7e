package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Temporaries are private while they exist, and are tidied or reported. */
class TemporariesTest {
    private Scratch scratch;
    private Path root;

    /** What the tests need another process for. */
    static final class Child {
        public static void main(String[] arguments) throws IOException {
            Path top = Path.of(arguments[1]);
            SimulatedDisk disk = new SimulatedDisk(top);
            disk.mountPoint = top.resolve("far");
            try (FileDatabase db =
                    new FileDatabase(arguments[0].equals("delete") ? Disk.system() : disk, top.resolve("db"))) {
                disk.hook = () -> {
                    if (temporariesIn(top.resolve("far")).stream().anyMatch(Child::holdsSomething)) {
                        Runtime.getRuntime().halt(0);
                    }
                };
                switch (arguments[0]) {
                    case "export" -> db.exportItem(id("folder"), top.resolve("far"), ExportMode.MOVE);
                    case "migrate" -> db.migrateDatabase(top.resolve("far"));
                    default -> db.delete(id("folder"), true);
                }
                System.out.println(db.getAll(true) + " " + db.leftovers().size());
            }
        }

        private static boolean holdsSomething(Path directory) {
            return directory.toFile().list().length > 0;
        }
    }

    @BeforeEach
    void create() throws Exception {
        scratch = new Scratch();
        root = scratch.path.resolve("db");
        shell("mkdir -p db/folder/inner far; echo secret | tee db/folder/inner/one > db/folder/two");
    }

    @AfterEach
    void delete() throws IOException {
        scratch.close();
    }

    private String shell(String script) throws Exception {
        return Shell.run(scratch.path, script);
    }

    private String inChild(String wrapper, String action) throws Exception {
        return shell(wrapper + " " + Shell.java(Child.class) + " " + action + " \"$PWD\"");
    }

    private static List<Path> temporariesIn(Path directory) throws IOException {
        try (Stream<Path> children = Files.list(directory)) {
            return children.filter(child ->
                            TemporaryNames.isTemporary(child.getFileName().toString()))
                    .toList();
        }
    }

    private static String mode(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    @ParameterizedTest
    @ValueSource(strings = {"export", "migrate"})
    void aKilledCopyIsPrivateAndTheNextOpeningDeletesIt(String action) throws Exception {
        assertThat(inChild("", action)).isEmpty();
        assertThat(mode(temporariesIn(scratch.path.resolve("far")).getFirst())).isEqualTo("rwx------");
        try (FileDatabase db = FileDatabase.open(root)) {
            assertThat(db.getAll(false)).hasSize(4);
        }
        assertThat(scratch.path.resolve("far")).isEmptyDirectory();
        assertThat(root.resolve(".cairn").toFile().list()).containsExactlyInAnyOrder("format", "lock", "log");
    }

    @Test
    void anOverwriteIsPrivateUntilItIsWhole() throws IOException {
        List<String> modes = new ArrayList<>();
        try (FileDatabase db = FileDatabase.open(root)) {
            String before = mode(root.resolve("folder/two"));
            db.overwriteExisting(id("two"), new InputStream() {
                @Override
                public int read() throws IOException {
                    modes.add(mode(temporariesIn(root.resolve("folder")).getFirst()));
                    return -1;
                }

                @Override
                public int read(byte[] into, int offset, int length) throws IOException {
                    return read();
                }
            });
            assertThat(mode(root.resolve("folder/two"))).isEqualTo(before);
        }
        assertThat(modes).containsExactly("rw-------");
    }

    @Test
    void anEarlierProcessWithTheSameNumberIsNotThisOne() throws IOException {
        Path live = Files.createFile(TemporaryNames.beside(root.resolve("x")));
        String name = live.getFileName().toString();
        Files.createDirectories(root.resolve(name.substring(0, 25) + "0123456789abcdef.tmp/half"));
        FileDatabase.open(root).close();
        assertThat(temporariesIn(root)).containsExactly(live);
    }

    @Test
    void aFolderIsDeletedHoweverLongItsPaths() throws Exception {
        shell("cd db/folder; name=$(printf '%0200d' 0); for i in $(seq 50); do mkdir $name; cd $name; touch f; done");
        try (FileDatabase db = FileDatabase.open(root)) {
            db.delete(id("folder"), true);
            assertThat(db.leftovers()).isEmpty();
        }
        assertThat(root.toFile().list()).containsExactly(".cairn");
    }

    @Test
    void aDeletionThatMeetsAnotherUsersFileStandsAndReportsWhatIsLeft() throws Exception {
        assumeTrue(shell("chown -R 1234 db/folder/inner 2>/dev/null && echo yes; true")
                .equals("yes"));
        assertThat(inChild("setpriv --bounding-set=-dac_override,-fowner", "delete"))
                .isEqualTo("[] 1");
        Path leftover = temporariesIn(root).getFirst();
        assertThat(mode(leftover)).isEqualTo("rwx------");
        assertThat(leftover.toFile().list()).containsExactly("inner");

        try (FileDatabase db = FileDatabase.open(root)) {
            assertThat(db.getByParent(databaseId(), true)).isEmpty();
        }
        assertThat(leftover).doesNotExist();
    }
}
