package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Checks and prepares the path that an item, or the whole database, is about to be moved or copied to. */
final class Destinations {
    private Destinations() {}

    /** Refuses a destination that exists, and otherwise creates the directories above it. */
    static void prepare(Disk disk, Path destination) throws IOException {
        if (Files.exists(destination, NOFOLLOW_LINKS)) {
            throw alreadyExists(destination);
        }
        disk.createDirectories(Objects.requireNonNull(destination.getParent()));
    }

    static FileDatabaseException alreadyExists(Path path) {
        return new FileDatabaseException(Problem.ID_ALREADY_EXISTS, path + " already exists");
    }

    /** The path of a directory that may not exist yet, with every link on the way resolved. */
    static Path realPath(Path directory) throws IOException {
        Path absolute = directory.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent == null || Files.exists(absolute)) {
            return absolute.toRealPath();
        }
        Path candidate = realPath(parent).resolve(absolute.getFileName()).normalize();
        return Files.exists(candidate) ? candidate.toRealPath() : candidate;
    }
}
