package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real mounts in and around a database. They need a namespace, and so a process, of their own. */
class MountsTest {
    @Test
    void noMountCostsAFileOrAnId(@TempDir Path top) throws Exception {
        assumeTrue(Shell.run(top, "unshare -rm mount -t tmpfs none . 2>/dev/null && echo yes; true")
                .equals("yes"));
        Shell.run(top, "unshare -rm " + Shell.java(Cases.class));
    }

    static final class Cases {
        private static final Path HERE = Path.of("").toAbsolutePath();

        public static void main(String[] arguments) throws Exception {
            aMoveIntoAViewOfItselfIsRefused();
            whatIsMountedIsNeverDeleted();
            aDiskThatComesAndGoesKeepsItsIds();
        }

        private static void aMoveIntoAViewOfItselfIsRefused() throws Exception {
            Shell.run(HERE, "mkdir -p a/sub/in view; touch a/sub/x; mount --bind a/sub/in view");
            try (FileDatabase db = FileDatabase.open(Path.of("a"))) {
                assertThatThrownBy(() -> db.migrateDatabase(Path.of("view")))
                        .hasMessageContaining("under another name");
                assertThatThrownBy(() -> db.exportItem(id("sub"), Path.of("view"), ExportMode.MOVE))
                        .hasMessageContaining("under another name");
                assertThat(db.readExisting(id("x"))).isEmpty();
            }
        }

        private static void whatIsMountedIsNeverDeleted() throws Exception {
            String temporary = "b/.cairn-00000000-00000000-0000000000000000.tmp/in";
            Shell.run(HERE, """
                    mkdir -p b/folder/in share far %1$s; touch share/precious
                    mount --bind share b/folder/in; mount --bind share %1$s; mount -t tmpfs none far
                    """.formatted(temporary));
            try (FileDatabase db = FileDatabase.open(Path.of("b"))) {
                assertThat(db.leftovers()).hasSize(1);
                assertThatThrownBy(() -> db.delete(id("folder"), true)).hasMessageContaining("is a mount point");
                assertThatThrownBy(() -> db.migrateDatabase(Path.of("far"))).hasMessageContaining("is a mount point");
                Shell.run(HERE, "mkdir -p b/new/in; mount --bind share b/new/in");
                db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);
            }
            assertThat(Path.of("share/precious")).exists();
        }

        private static void aDiskThatComesAndGoesKeepsItsIds() throws Exception {
            Shell.run(HERE, """
                    mkdir -p c/disk c/z disk; mount -t tmpfs none disk; mount --bind disk c/disk
                    echo far > disk/p; echo near > c/z/p
                    """);
            for (String change :
                    new String[] {"true", "umount c/disk; echo new > c/p", "mount --bind disk c/disk; mv c/z c/disk"}) {
                Shell.run(HERE, change);
                FileDatabase.open(Path.of("c")).close();
            }
            try (FileDatabase db = FileDatabase.open(Path.of("c"))) {
                assertThat(Files.readString(db.locateAbsolute(id("p")))).isEqualTo("far\n");
                assertThat(db.locateRelative(withIndex("p", 1))).hasToString("disk/z/p");
                assertThat(db.locateRelative(id("z"))).hasToString("disk/z");
            }
        }
    }
}
