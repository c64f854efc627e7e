package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.index.files.FileDatabaseException.Problem;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Deletions among other users' folders, by a process that has given up the superuser's rights over them. */
class ForeignFoldersTest {
    @Test
    void nothingIsDeletedUnseenOrLeftOpen(@TempDir Path top) throws Exception {
        assumeTrue(Shell.run(top, "touch probe; chown 1234 probe 2>/dev/null && echo yes; true")
                .equals("yes"));
        Shell.run(top, """
                mkdir -p db/holder/inner/.cairn db/theirs db/shared/theirs db/closed
                touch db/holder/inner/.cairn/lock db/theirs/a db/shared/theirs/b db/closed/only
                chown -R 1234 db/holder/inner db/theirs db/shared; chmod 700 db/holder/inner; chmod 777 db/shared
                """);
        Shell.run(top, "setpriv --bounding-set=-dac_override,-dac_read_search,-fowner " + Shell.java(Cases.class));
        FileDatabase.open(top.resolve("db")).close();
        assertThat(Shell.run(top, "cd db; find * .cairn-* -type f 2>/dev/null | sort")
                        .lines())
                .containsExactly("holder/inner/.cairn/lock", "only", "theirs/a");
    }

    static final class Cases {
        private static final Path ROOT = Path.of("db").toAbsolutePath();

        public static void main(String[] arguments) throws Exception {
            try (FileDatabase db = FileDatabase.open(ROOT)) {
                aFolderThatMayHideADatabaseStays(db);
                aFolderThatCanBeNeitherEmptiedNorHiddenStays(db);
                whatIsLeftOfAnotherUsersFolderIsPrivate(db);
                aFileFromAFolderThatCannotBeListedIsNoStranger(db);
            }
        }

        private static void aFolderThatMayHideADatabaseStays(FileDatabase db) {
            for (ItemId holder : List.of(id("inner"), id("holder"), databaseId())) {
                assertRefused(Problem.HOLDS_UNREADABLE_DIRECTORY, () -> db.delete(holder, true))
                        .hasCauseInstanceOf(AccessDeniedException.class)
                        .hasMessageEndingWith("inner cannot be listed, and so may hold another database");
            }
        }

        private static void aFolderThatCanBeNeitherEmptiedNorHiddenStays(FileDatabase db) {
            ItemId theirs = db.getParent(id("a"));
            assertThatThrownBy(() -> db.delete(theirs, true)).isInstanceOf(AccessDeniedException.class);
            assertThat(db.locateAbsolute(id("a"))).exists();
        }

        private static void whatIsLeftOfAnotherUsersFolderIsPrivate(FileDatabase db) throws Exception {
            db.delete(id("shared"), true);
            db.scanForChanges(databaseId(), ScanPolicy.ADD_NEW, true);
            assertThat(db.leftovers()).hasSize(1);
            assertThat(Shell.run(ROOT, "stat -c %a .cairn-*; cd .cairn-*; find * -type f")
                            .lines())
                    .containsExactly("700", "rest/theirs/b");
        }

        private static void aFileFromAFolderThatCannotBeListedIsNoStranger(FileDatabase db) throws Exception {
            Shell.run(ROOT, "mv closed/only .; chmod 0 closed");
            assertThat(db.findStrangers(databaseId(), false)).isEmpty();
            db.scanForChanges(databaseId(), ScanPolicy.REMOVE_NEW, true);
        }
    }
}
