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

    /** The path that an item gets in the directory that it is exported to, which is created if need be. */
    static Path forExport(Disk disk, Path root, Path item, Path directory) throws IOException {
        Path to = realPath(directory).resolve(item.getFileName());
        if (to.startsWith(root)) {
            throw new FileDatabaseException(Problem.EXPORT_DESTINATION_INSIDE_DATABASE, to + " is in the database");
        }
        return prepare(disk, to);
    }

    /** The path that the root gets in its new parent, which is created if need be. */
    static Path forMigration(Disk disk, Path root, Path newParent) throws IOException {
        Path to = realPath(newParent).resolve(root.getFileName());
        if (to.equals(root)) {
            throw new FileDatabaseException(
                    Problem.IDENTICAL_SOURCE_DESTINATION, "the database is already in " + newParent);
        }
        if (to.startsWith(root)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, newParent + " is in the database");
        }
        return prepare(disk, to);
    }

    private static Path prepare(Disk disk, Path destination) throws IOException {
        if (Files.exists(destination, NOFOLLOW_LINKS)) {
            throw alreadyExists(destination);
        }
        disk.createDirectories(Objects.requireNonNull(destination.getParent()));
        return destination;
    }

    static FileDatabaseException alreadyExists(Path path) {
        return new FileDatabaseException(Problem.ID_ALREADY_EXISTS, path + " already exists");
    }

    /** The path of a directory that may not exist yet, with every link on the way resolved. */
    private static Path realPath(Path directory) throws IOException {
        Path absolute = directory.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent == null || Files.exists(absolute)) {
            return absolute.toRealPath();
        }
        Path candidate = realPath(parent).resolve(absolute.getFileName()).normalize();
        return Files.exists(candidate) ? candidate.toRealPath() : candidate;
    }
}
