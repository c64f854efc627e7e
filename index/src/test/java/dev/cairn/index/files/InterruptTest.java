package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.cairn.index.Scratch;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An interrupt fails its own call at most. {@link FileDatabaseProperties} interrupts the everyday operations. */
class InterruptTest {
    @Test
    void aMigrationToAnotherFileSystemHappensWhollyOrNotAtAll(@TempDir Path near) throws IOException {
        InterruptingDisk disk = new InterruptingDisk();
        int failures = 0;
        try (Scratch far = new Scratch();
                FileDatabase db = new FileDatabase(disk.asDisk(), far.path.resolve("db"))) {
            assumeFalse(Files.getFileStore(near).equals(Files.getFileStore(far.path)));
            ItemId file = db.createFile("a.txt", databaseId());
            Path home = far.path;
            boolean interrupted = true;
            for (int calls = 0; interrupted; calls += 3) {
                Path away = home.equals(near) ? far.path : near;
                disk.interruptAfter(calls);
                try {
                    db.migrateDatabase(away);
                    home = away;
                } catch (ClosedByInterruptException stopped) {
                    failures++;
                } finally {
                    interrupted = disk.disarm();
                }
                file = db.rename(file, calls + ".txt");
                assertThat(db.locateAbsolute(file)).isEqualTo(home.resolve("db/" + calls + ".txt"));
                assertThat(home.equals(near) ? far.path : near).isEmptyDirectory();
            }
        }
        assertThat(failures).isPositive();
    }

    @Test
    void anInterruptedThreadCanFinishAChangeThatRewritesTheLog() throws Exception {
        try (Scratch scratch = new Scratch()) {
            Shell.run(scratch.path, "mkdir many; cd many; seq 1100 | xargs touch");
            try (FileDatabase db = FileDatabase.open(scratch.path)) {
                Thread.currentThread().interrupt();
                try {
                    db.delete(id("many"), true);
                } finally {
                    assertThat(Thread.interrupted()).isTrue();
                }
                assertThat(scratch.path.resolve(".cairn/log/00000001.log")).doesNotExist();
                db.createFile("afterwards", databaseId());
            }
            try (FileDatabase db = FileDatabase.open(scratch.path, FileDatabaseOption.WITHOUT_SCAN)) {
                assertThat(db.getAll(true)).isEqualTo(List.of(id("afterwards")));
            }
        }
    }
}
