package dev.cairn.core.internal.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A request that NFS sends twice is a call that is made twice. */
class LostRepliesTest {
    private Path from;
    private Path to;

    @BeforeEach
    void create(@TempDir Path directory) throws IOException {
        from = Files.writeString(directory.resolve("from"), "new");
        to = directory.resolve("to");
    }

    @Test
    void aRenameThatWasMadeCounts() throws IOException {
        Files.writeString(to, "old");
        LostReplies.rename(from, to, () -> {
            Files.move(from, to, ATOMIC_MOVE);
            Files.move(from, to, ATOMIC_MOVE);
        });
        assertThat(to).hasContent("new");
    }

    @Test
    void aSourceThatVanishedIsNotTakenForTheFileThatItWasToReplace() throws IOException {
        Files.writeString(to, "old");
        assertThatThrownBy(() -> LostReplies.rename(from, to, () -> {
                    Files.delete(from);
                    Files.move(from, to, ATOMIC_MOVE);
                }))
                .isInstanceOf(NoSuchFileException.class);
    }

    @Test
    void aLinkThatWasMadeCountsAndAnotherFileInItsPlaceDoesNot() throws IOException {
        LostReplies.link(from, to, () -> {
            Files.createLink(to, from);
            Files.createLink(to, from);
        });
        assertThat(to).hasContent("new");

        Files.delete(to);
        assertThatThrownBy(() -> LostReplies.link(from, to, () -> Files.createLink(Files.createFile(to), from)))
                .isInstanceOf(FileAlreadyExistsException.class);
    }
}
