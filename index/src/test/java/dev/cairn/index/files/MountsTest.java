package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static dev.cairn.index.files.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.files.internal.lifecycle.DatabaseOpener;
import dev.cairn.index.files.internal.lifecycle.OpenDatabase;
import dev.cairn.index.files.internal.lifecycle.OpeningOptions;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
            aDiskIsNewUntilAllOnItIsIndexed();
            aTopThatLooksTheSameDoesNotVouchForADisk();
            aRemovalThatFailsSaysWhatWent();
            aNoteOfTemporariesWaitsForItsDisk();
        }

        private static void aDiskIsNewUntilAllOnItIsIndexed() throws Exception {
            Shell.run(HERE, "mkdir -p d/m");
            try (FileDatabase db = FileDatabase.open(Path.of("d"))) {
                // The second disk has the same inodes as the first, and a folder of the same name.
                for (String disk : List.of("first", "second")) {
                    Shell.run(
                            HERE,
                            "mount -t tmpfs none d/m; mkdir d/m/photos; touch d/m/%1$s d/m/photos/%1$s"
                                    .formatted(disk));
                    db.scanForChanges(databaseId(), ScanPolicy.DETECT_ONLY, true);
                    db.scanForChanges(id("m"), ScanPolicy.DETECT_ONLY, true);
                    db.scanForChanges(id("m"), ScanPolicy.ADD_NEW, false);
                    assertThat(db.findStrangers(databaseId(), true)).isEmpty();
                    db.scanForChanges(id("photos"), ScanPolicy.REMOVE_NEW, true);
                    db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);
                    assertThat(db.getIdsByName(disk)).hasSize(2);

                    Shell.run(HERE, "touch d/m/junk");
                    db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);
                    assertThat(Path.of("d/m").toFile().list()).containsExactlyInAnyOrder(disk, "photos");
                    Shell.run(HERE, "umount d/m; sleep 0.02");
                }
            }
        }

        /** A disk whose contents were all replaced looks like another disk that was formatted in the same second. */
        private static void aTopThatLooksTheSameDoesNotVouchForADisk() throws Exception {
            Shell.run(HERE, "mkdir -p g/m; mount -t tmpfs none g/m; sleep 0.02; mkdir g/m/photos");
            try (FileDatabase db = FileDatabase.open(Path.of("g"))) {
                Shell.run(HERE, "rmdir g/m/photos; mkdir g/m/photos; touch g/m/z g/m/photos/only");
                db.scanForChanges(databaseId(), ScanPolicy.DETECT_ONLY, true);
                db.scanForChanges(id("m"), ScanPolicy.ADD_NEW, false);
                db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);
                assertThat(db.locateAbsolute(id("only"))).exists();
            }
        }

        private static void aRemovalThatFailsSaysWhatWent() throws Exception {
            Shell.run(HERE, "mkdir -p e/m; mount -t tmpfs none e/m; touch e/m/old");
            try (FileDatabase db = FileDatabase.open(Path.of("e"))) {
                Shell.run(HERE, "touch e/aa e/m/new e/zz; mount -o remount,ro,bind e/m");
                assertThatThrownBy(() -> db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true))
                        .hasMessage("could not delete m/new; deleted aa, zz")
                        .isInstanceOfSatisfying(IncompleteRemovalException.class, failure -> {
                            assertThat(failure.deleted()).containsExactly(Path.of("aa"), Path.of("zz"));
                            assertThat(failure.failures()).containsOnlyKeys(Path.of("m/new"));
                        });
            }
        }

        private static void aNoteOfTemporariesWaitsForItsDisk() throws Exception {
            Shell.run(HERE, "mkdir f usb stick; mount -t tmpfs none stick; mount --bind stick usb; touch f/x");
            Path target = HERE.resolve("usb/x");
            try (OpenDatabase killed = new OpenDatabase(Disk.system(), Path.of("f"), new Fingerprinter())) {
                DatabaseOpener.open(killed, new OpeningOptions(false, true, true, false));
                killed.outsideWork().begin(target);
                Files.createFile(TemporaryNames.discardedBeside(target));
            }
            for (String change : List.of("umount usb", "mount -t tmpfs none usb")) {
                Shell.run(HERE, change);
                try (FileDatabase db = FileDatabase.open(Path.of("f"))) {
                    db.exportItem(id("x"), Path.of("usb"), ExportMode.COPY);
                }
            }
            Shell.run(HERE, "mount --bind stick usb");
            FileDatabase.open(Path.of("f")).close();
            assertThat(Path.of("stick")).isEmptyDirectory();
            assertThat(Path.of("f/.cairn").toFile().list()).containsExactlyInAnyOrder("format", "lock", "log");
        }

        private static void aMoveIntoAViewOfItselfIsRefused() throws Exception {
            Shell.run(HERE, "mkdir -p a/sub/in view; touch a/sub/x; mount --bind a/sub/in view");
            try (FileDatabase db = FileDatabase.open(Path.of("a"))) {
                assertRefused(Problem.DESTINATION_INSIDE_SOURCE, () -> db.migrateDatabase(Path.of("view")))
                        .hasMessageContaining("under another name");
                assertRefused(
                                Problem.DESTINATION_INSIDE_SOURCE,
                                () -> db.exportItem(id("sub"), Path.of("view"), ExportMode.MOVE))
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
                assertRefused(Problem.HOLDS_MOUNT_POINT, () -> db.delete(id("folder"), true))
                        .hasMessageContaining("is a mount point");
                assertRefused(Problem.HOLDS_MOUNT_POINT, () -> db.migrateDatabase(Path.of("far")))
                        .hasMessageContaining("is a mount point");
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
