package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.format.PathOrder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Where a {@link DirectoryReader} finds a root. It opens only directories, so it reaches a file by its parent. */
public final class RootLocation {
    private final Path directory;
    private final byte[] name;

    public RootLocation(Path root) throws IOException {
        if (Files.isDirectory(root)) {
            directory = root;
            name = new byte[] {'.'};
        } else {
            // A root that is a link must be followed, and a reader follows none, so the link is resolved here.
            Path real = root.toRealPath();
            directory = Objects.requireNonNull(real.getParent());
            name = PathBytes.of(Objects.requireNonNull(real.getFileName()));
        }
    }

    public DirectoryReader openReader() throws IOException {
        return DirectoryReader.open(directory);
    }

    /** The root's name in the directory where the reader starts. */
    public byte[] name() {
        return name;
    }

    public boolean isDirectory() {
        return PathOrder.isRoot(name, name.length);
    }
}
