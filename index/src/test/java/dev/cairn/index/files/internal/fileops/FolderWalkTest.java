package dev.cairn.index.files.internal.fileops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderWalkTest {
    private final List<String> events = new ArrayList<>();

    @TempDir
    Path top;

    private class Recorder implements FolderWalk.Visitor {
        @Override
        public boolean enter(Path directory) throws IOException {
            events.add("enter " + top.relativize(directory));
            return true;
        }

        @Override
        public void visitFile(Path file) {
            events.add("file " + top.relativize(file));
        }

        @Override
        public void leave(Path directory) {
            events.add("leave " + top.relativize(directory));
        }

        @Override
        public void failed(Path path, IOException failure) {
            events.add("failed " + top.relativize(path));
        }
    }

    @BeforeEach
    void create() throws IOException {
        Files.createFile(Files.createDirectories(top.resolve("a/b")).resolve("c"));
    }

    @Test
    void aDirectoryIsLeftAfterAllThatItHoldsButItsTemporaries() throws IOException {
        Files.createDirectory(TemporaryNames.beside(top.resolve("a/x")));
        FolderWalk.walk(top.resolve("a"), new Recorder());
        assertThat(events).containsExactly("enter a", "enter a/b", "file a/b/c", "leave a/b", "leave a");
    }

    @Test
    void aLinkToADirectoryIsAFileAtTheTopAndBelow() throws IOException {
        Path link =
                Files.createSymbolicLink(Files.createDirectory(top.resolve("d")).resolve("link"), top.resolve("a"));
        FolderWalk.walk(link, new Recorder());
        FolderWalk.walk(top.resolve("d"), new Recorder());
        assertThat(events).containsExactly("file d/link", "enter d", "file d/link", "leave d");
    }

    @Test
    void aDirectoryThatBecomesALinkFailsAndTheWalkGoesOn() throws IOException {
        FolderWalk.walk(top.resolve("a"), new Recorder() {
            @Override
            public boolean enter(Path directory) throws IOException {
                if (directory.endsWith("b")) {
                    Files.createSymbolicLink(directory, Files.move(directory, top.resolve("elsewhere")));
                }
                return super.enter(directory);
            }
        });
        assertThat(events).containsExactly("enter a", "enter a/b", "failed a/b", "leave a");
    }
}
