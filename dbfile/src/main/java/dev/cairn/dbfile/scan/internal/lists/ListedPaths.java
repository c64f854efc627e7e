package dev.cairn.dbfile.scan.internal.lists;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the paths of a checksum list into plain ones below a root. Null stands for a path that leads outside it. */
public final class ListedPaths {
    private final Path realRoot;
    private final List<List<String>> spellingsOfRoot;

    public ListedPaths(Path root) throws IOException {
        this.realRoot = root.toRealPath();
        this.spellingsOfRoot = Stream.of(realRoot, root.toAbsolutePath().normalize())
                .map(path -> names(BytePath.of(path).toString()))
                .toList();
    }

    public Path realRoot() {
        return realRoot;
    }

    /** Resolves a path by its text. An absolute one must be in the root or in {@code madeIn}, which stands for it. */
    @Nullable
    public BytePath belowRoot(String listed, @Nullable String madeIn) {
        List<String> names = names(listed);
        if (names.contains("..")) {
            return null;
        }
        if (!listed.startsWith("/")) {
            return join(names);
        }
        List<List<String>> bases = new ArrayList<>(spellingsOfRoot);
        if (madeIn != null) {
            bases.add(names(madeIn));
        }
        for (List<String> base : bases) {
            if (names.size() >= base.size() && names.subList(0, base.size()).equals(base)) {
                return join(names.subList(base.size(), names.size()));
            }
        }
        return null;
    }

    /** Where the symbolic links along a path lead, which is where sha256sum would read. */
    @Nullable
    public BytePath withoutLinks(BytePath path) throws IOException {
        Path real = realRoot;
        for (Path name : path.toPath()) {
            // For a file in place of a directory, toRealPath throws an exception that looks like a failure to read.
            if (!Files.isDirectory(real)) {
                throw new NotDirectoryException(path.toString());
            }
            real = real.resolve(name).toRealPath();
        }
        return real.startsWith(realRoot) ? belowRoot(BytePath.of(real).toString(), null) : null;
    }

    private static List<String> names(String path) {
        return Stream.of(path.split("/", -1))
                .filter(name -> !name.isEmpty() && !name.equals("."))
                .toList();
    }

    private static BytePath join(List<String> names) {
        return names.isEmpty() ? BytePath.ROOT : BytePath.of(String.join("/", names));
    }
}
