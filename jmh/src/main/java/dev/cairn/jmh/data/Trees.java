package dev.cairn.jmh.data;

import dev.cairn.jmh.harness.Scale;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Directories to scan. */
public final class Trees {
    private Trees() {}

    /** The operating system's own files. */
    public static Path system(Scale scale) {
        return Path.of(scale == Scale.SMOKE ? "/usr/sbin" : "/usr");
    }

    /** A {@link SyntheticTree} of empty files. */
    public static Path synthetic(int entries) throws IOException {
        return DataSetCache.get("tree-" + entries, root -> create(root, entries));
    }

    public static void create(Path root, int entries) throws IOException {
        SyntheticTree.walk(entries, (path, directory) -> {
            if (directory) {
                Files.createDirectory(root.resolve(path).normalize());
            } else {
                Files.createFile(root.resolve(path));
            }
        });
    }
}
