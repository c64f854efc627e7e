package dev.cairn.index.files;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * A hash of the names, inodes, sizes and times in a tree. If it is the same before a copy and after the original has lost
 * its name, no other program has written anything that the copy lacks.
 */
final class TreeSignature extends SimpleFileVisitor<Path> {
    private final Path top;
    private final Object destination;
    private long sum;

    private TreeSignature(Path top, Object destination) {
        this.top = top;
        this.destination = destination;
    }

    /**
     * Walks a tree that is to be moved into a directory.
     *
     * @throws FileDatabaseException if that directory is in the tree, which a bind mount can hide from their paths
     */
    static long of(Path top, Path destination) throws IOException {
        Object key =
                Files.readAttributes(destination, BasicFileAttributes.class).fileKey();
        TreeSignature signature = new TreeSignature(top, Objects.requireNonNullElse(key, destination));
        Files.walkFileTree(top, signature);
        return signature.sum;
    }

    private boolean isTemporary(Path path) {
        return !path.equals(top) && TemporaryNames.isTemporary(String.valueOf(path.getFileName()));
    }

    @Override
    public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
        if (destination.equals(attributes.fileKey())) {
            throw new FileDatabaseException(
                    Problem.DESTINATION_INSIDE_SOURCE, "the destination is " + directory + " under another name");
        }
        // The state of a database is locked, and only the move itself writes there.
        if (isTemporary(directory) || InnerDatabases.isStateDirectory(directory)) {
            return FileVisitResult.SKIP_SUBTREE;
        }
        sum += hashOfName(directory);
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        if (!isTemporary(file)) {
            long hash = Hashing.mix(hashOfName(file), Objects.hashCode(attributes.fileKey()));
            hash = Hashing.mix(hash, attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS));
            sum += Hashing.mix(hash, attributes.size());
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
        return isTemporary(file) ? FileVisitResult.CONTINUE : super.visitFileFailed(file, failure);
    }

    private long hashOfName(Path path) {
        return path.equals(top)
                ? 0
                : ItemKeys.mix(0, PathBytes.of(path.subpath(top.getNameCount(), path.getNameCount())));
    }
}
