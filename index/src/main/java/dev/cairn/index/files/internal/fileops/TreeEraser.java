package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Deletes as much of a tree as it may, whatever its permissions and however deep it is, but nothing that is mounted
 * in it. This is neither atomic nor
 * synced, so it is for temporaries.
 */
final class TreeEraser {
    /** The system takes paths of 4,096 bytes on Linux and 1,024 on a Mac, and one more name can add 256. */
    private static final int MAX_DESCENT_BYTES = 512;

    private final Disk disk;
    private final Path top;
    private final Set<Path> mountPoints;
    private final Deque<Level> levels = new ArrayDeque<>();
    private @Nullable IOException firstFailure;

    private record Level(Path directory, Iterator<Path> children) {}

    private TreeEraser(Disk disk, Path top) {
        this.disk = disk;
        this.top = top;
        this.mountPoints = Files.isDirectory(top, NOFOLLOW_LINKS) ? MountPoints.within(top) : Set.of();
    }

    /** Does nothing if the path does not exist. If anything stays, this throws the first failure at the end. */
    static void erase(Disk disk, Path top) throws IOException {
        new TreeEraser(disk, top).run();
    }

    private void run() throws IOException {
        attempt(() -> visit(top));
        while (!levels.isEmpty()) {
            Level level = levels.getFirst();
            if (level.children.hasNext()) {
                Path child = level.children.next();
                attempt(() -> visit(child));
            } else {
                levels.pop();
                attempt(() -> disk.delete(level.directory));
            }
        }
        if (firstFailure != null) {
            throw firstFailure;
        }
    }

    private void attempt(DiskStep step) {
        try {
            step.run();
        } catch (NoSuchFileException gone) {
            // Another process is tidying up too.
        } catch (IOException failure) {
            firstFailure = firstFailure == null ? failure : firstFailure;
        }
    }

    private void visit(Path path) throws IOException {
        if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
            disk.delete(path);
            return;
        }
        if (mountPoints.contains(path)) {
            throw new FileSystemException(path.toString(), null, "something is mounted in it");
        }
        // What stays of the top may be half a copy, or the rest of something that was private where it stood before.
        if (path.equals(top) || !Files.isReadable(path) || !Files.isWritable(path) || !Files.isExecutable(path)) {
            makePrivateAndUsable(path);
        }
        Path directory = isTooDeep(path) && mountPoints.isEmpty() ? raise(path) : path;
        levels.push(new Level(directory, childrenOf(directory).iterator()));
    }

    private static void makePrivateAndUsable(Path directory) throws IOException {
        if (Files.isReadable(directory)) {
            FileAccess.of(directory, NOFOLLOW_LINKS).withMode(0700).giveModeTo(directory);
        } else {
            // The JDK sets a mode without following links only on what it can open.
            Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
        }
    }

    private boolean isTooDeep(Path directory) {
        return PathBytes.of(directory).length - PathBytes.of(top).length > MAX_DESCENT_BYTES;
    }

    /** Moves a directory up into the top, so that what it holds has paths short enough to be named. */
    private Path raise(Path directory) throws IOException {
        Path raised = top.resolve(UUID.randomUUID().toString());
        disk.rename(directory, raised);
        return raised;
    }

    private static List<Path> childrenOf(Path directory) throws IOException {
        try (Stream<Path> children = Files.list(directory)) {
            return children.toList();
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }
}
