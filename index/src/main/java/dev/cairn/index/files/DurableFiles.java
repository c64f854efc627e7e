package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies, moves and deletes files and whole directories, and syncs the result. A directory appears or vanishes in one
 * rename, so a crash never leaves part of it under its name. Nothing is replaced, and no link is followed.
 */
record DurableFiles(Disk disk) {

    /** Copies all but {@code leftOut} and our temporary files, keeping permissions and times of modification. */
    void copy(Path from, Path to, @Nullable Path leftOut) throws IOException {
        Path temporary = TemporaryNames.beside(to);
        try {
            Files.walkFileTree(from, new Copier(from, temporary, leftOut));
            disk.rename(temporary, to);
        } catch (IOException | RuntimeException failure) {
            try {
                deleteRecursively(temporary);
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
        syncParent(to);
    }

    /** Renames, or between file systems copies and deletes. The source is deleted only after its copy is durable. */
    void move(Path from, Path to) throws IOException {
        if (!tryRename(from, to)) {
            copy(from, to, null);
            delete(from);
        }
    }

    /** Renames durably. Returns false, having changed nothing, if the two paths are on different file systems. */
    boolean tryRename(Path from, Path to) throws IOException {
        try {
            disk.rename(from, to);
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            return false;
        }
        syncParent(to);
        if (!Objects.equals(from.getParent(), to.getParent())) {
            syncParent(from);
        }
        return true;
    }

    /** Deletes durably. A directory is first given a temporary name, so that a crash cannot leave it half emptied. */
    void delete(Path path) throws IOException {
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            Path aside = TemporaryNames.beside(path);
            disk.rename(path, aside);
            syncParent(path);
            deleteRecursively(aside);
        } else {
            disk.delete(path);
            syncParent(path);
        }
    }

    void syncParent(Path path) throws IOException {
        disk.syncDirectory(Objects.requireNonNull(path.getParent()));
    }

    /**
     * Deletes a tree if it exists, whatever its permissions. This is neither atomic nor synced, so it is for
     * temporaries.
     */
    void deleteRecursively(Path top) throws IOException {
        if (!Files.exists(top, NOFOLLOW_LINKS)) {
            return;
        }
        if (Files.isDirectory(top, NOFOLLOW_LINKS)) {
            if (!Files.isReadable(top) || !Files.isWritable(top) || !Files.isExecutable(top)) {
                Files.setPosixFilePermissions(top, PosixFilePermissions.fromString("rwx------"));
            }
            for (Path child : childrenOf(top)) {
                deleteRecursively(child);
            }
        }
        disk.delete(top);
    }

    private static List<Path> childrenOf(Path directory) throws IOException {
        try (Stream<Path> children = Files.list(directory)) {
            return children.toList();
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    private final class Copier extends SimpleFileVisitor<Path> {
        private final Path from;
        private final Path to;
        private final @Nullable Path leftOut;

        Copier(Path from, Path to, @Nullable Path leftOut) {
            this.from = from;
            this.to = to;
            this.leftOut = leftOut;
        }

        private boolean isLeftOut(Path file) {
            return file.equals(leftOut)
                    || (!file.equals(from) && TemporaryNames.isTemporary(String.valueOf(file.getFileName())));
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
            // A temporary can vanish during the walk, because a failed overwrite deletes its own without the lock.
            return isLeftOut(file) ? FileVisitResult.CONTINUE : super.visitFileFailed(file, failure);
        }

        private Path copyOf(Path source) {
            return source.equals(from) ? to : to.resolve(source.subpath(from.getNameCount(), source.getNameCount()));
        }

        @Override
        public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) throws IOException {
            disk.createDirectory(copyOf(directory));
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
            if (attributes.isSymbolicLink()) {
                Files.createSymbolicLink(copyOf(file), Files.readSymbolicLink(file));
            } else if (!attributes.isRegularFile()) {
                throw new FileSystemException(file.toString(), null, "a pipe, socket or device cannot be copied");
            } else if (!isLeftOut(file)) {
                try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS);
                        DiskFile copy = disk.create(copyOf(file))) {
                    FileReplacement.copyPermissions(file, copyOf(file));
                    try (OutputStream out = new DiskOutputStream(copy, 0)) {
                        in.transferTo(out);
                    }
                    Files.setLastModifiedTime(copyOf(file), attributes.lastModifiedTime());
                    copy.sync();
                }
            }
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult postVisitDirectory(Path directory, @Nullable IOException failure) throws IOException {
            super.postVisitDirectory(directory, failure);
            Files.setLastModifiedTime(copyOf(directory), Files.getLastModifiedTime(directory));
            FileReplacement.copyPermissions(directory, copyOf(directory));
            disk.syncDirectory(copyOf(directory));
            return FileVisitResult.CONTINUE;
        }
    }
}
