package dev.cairn.jmh.data;

import dev.cairn.jmh.harness.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Keeps data sets between runs, in {@code $CAIRN_BENCH_DIR} or else {@code ~/.cache/cairn-bench}. */
public final class DataSetCache {
    private DataSetCache() {}

    public interface Maker {
        void make(Path path) throws IOException;
    }

    public static Path directory() throws IOException {
        String fallback = System.getProperty("user.home") + "/.cache/cairn-bench";
        return Files.createDirectories(Path.of(Objects.requireNonNullElse(System.getenv("CAIRN_BENCH_DIR"), fallback)));
    }

    /** Returns the data set of that name, and makes it first unless an earlier run finished making it. */
    public static Path get(String name, Maker maker) throws IOException {
        Path path = directory().resolve(name);
        Path finished = directory().resolve(name + ".done");
        if (!Files.exists(finished) || !Files.exists(path)) {
            System.err.println("  making " + path);
            maker.make(scratch(name));
            // Otherwise the kernel would be writing it out while the first measurements are taken.
            Command.of("sync").time();
            Files.write(finished, new byte[0]);
        }
        return path;
    }

    /** Deletes whatever has that name in the cache's directory, and returns the path, now free to use. */
    public static Path scratch(String name) throws IOException {
        Path path = directory().resolve(name);
        remove(path);
        return path;
    }

    public static void remove(Path path) throws IOException {
        Command.of("rm", "-rf", "--", path, path + ".done").time();
    }
}
