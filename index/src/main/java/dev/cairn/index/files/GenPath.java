package dev.cairn.index.files;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Objects;

/**
 * Finds a directory to keep a database in, starting from the working directory or from where the calling code is. It
 * creates nothing.
 *
 * {@snippet :
 * Path working = GenPath.fromWorkingDir(0);
 * Path aboveCode = GenPath.fromExe(1);
 * Path sources = GenPath.fromClosestMatch("src");
 * }
 */
public final class GenPath {
    private static final StackWalker CALLERS = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private GenPath() {}

    /**
     * The absolute path of the working directory, or of a directory above it.
     *
     * @param steps how many levels to go up; 0 is the working directory itself
     * @throws FileDatabaseException if {@code steps} is negative or leads above the root of the file system
     */
    public static Path fromWorkingDir(int steps) {
        return above(Path.of("").toAbsolutePath(), steps);
    }

    /**
     * The directory that holds the calling class's jar, or the root of its class files, or a directory above that.
     *
     * @param steps how many levels to go up; 0 is that directory itself
     * @throws FileDatabaseException if {@code steps} is negative or leads above the root of the file system
     * @throws IOException if the calling class was not loaded from a jar or a directory
     */
    public static Path fromExe(int steps) throws IOException {
        return above(homeOf(CALLERS.getCallerClass()), steps);
    }

    /**
     * Finds the nearest directory of a given name, walking up from the directory of the calling class's jar or class
     * files. At each level it tries the directory itself, and then its child of that name.
     *
     * @throws FileDatabaseException if no directory matches, or the name is not a single file name
     * @throws IOException if the calling class was not loaded from a jar or a directory
     */
    public static Path fromClosestMatch(String name) throws IOException {
        Path wanted = PathBytes.toPath(ItemId.checkedName(name));
        Path start = homeOf(CALLERS.getCallerClass());
        for (Path directory = start; directory != null; directory = directory.getParent()) {
            if (directory.endsWith(wanted)) {
                return directory;
            }
            if (Files.isDirectory(directory.resolve(wanted))) {
                return directory.resolve(wanted);
            }
        }
        throw new FileDatabaseException(
                Problem.NO_CLOSEST_DIR, "no directory named " + name + " is on the way up from " + start);
    }

    private static Path homeOf(Class<?> caller) throws IOException {
        CodeSource source = caller.getProtectionDomain().getCodeSource();
        if (source == null || source.getLocation() == null) {
            throw new IOException(caller + " was not loaded from a file");
        }
        try {
            Path code = Path.of(source.getLocation().toURI());
            return Files.isDirectory(code) ? code : Objects.requireNonNull(code.getParent());
        } catch (URISyntaxException | FileSystemNotFoundException | IllegalArgumentException notAFile) {
            throw new IOException(caller + " was not loaded from a file", notAFile);
        }
    }

    private static Path above(Path start, int steps) {
        if (steps < 0 || steps > start.getNameCount()) {
            throw new FileDatabaseException(
                    Problem.PATH_STEP_OVERFLOW, "cannot go " + steps + " steps up from " + start);
        }
        Path directory = start;
        for (int step = 0; step < steps; step++) {
            directory = Objects.requireNonNull(directory.getParent());
        }
        return directory;
    }
}
