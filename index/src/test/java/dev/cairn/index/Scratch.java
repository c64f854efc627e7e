package dev.cairn.index;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary directory, in memory where that is possible: these tests sync a great deal. */
public final class Scratch implements AutoCloseable {
    public final Path path;

    public Scratch() throws IOException {
        Path memory = Path.of("/dev/shm");
        path = Files.isWritable(memory)
                ? Files.createTempDirectory(memory, "cairn")
                : Files.createTempDirectory("cairn");
    }

    public Scratch(Path parent) throws IOException {
        path = Files.createTempDirectory(parent, "cairn");
    }

    /** Copies what one directory holds into another. */
    public static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
