package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Deletes as much of a tree as it may, whatever its permissions and however deep it is, but nothing that is mounted in
 * it. This is neither atomic nor synced, so it is for temporaries.
 */
final class TreeEraser implements FolderWalk.Visitor {
    /** The system takes paths of 4,096 bytes on Linux and 1,024 on a Mac, and one more name can add 256. */
    private static final int MAX_DESCENT_BYTES = 512;

    private final Disk disk;
    private final Path top;
    private final Set<Path> mountPoints;

    /** The directories that were too deep, and have been moved into the top to be erased last. */
    private final Queue<Path> raised = new ArrayDeque<>();

    private @Nullable IOException firstFailure;

    private TreeEraser(Disk disk, Path top) {
        this.disk = disk;
        this.top = top;
        this.mountPoints = Files.isDirectory(top, NOFOLLOW_LINKS) ? MountPoints.within(top) : Set.of();
    }

    /** Does nothing if the path does not exist. If anything stays, this throws the first failure at the end. */
    static void erase(Disk disk, Path top) throws IOException {
        TreeEraser eraser = new TreeEraser(disk, top);
        FolderWalk.walk(top, eraser);
        if (eraser.firstFailure != null) {
            throw eraser.firstFailure;
        }
    }

    @Override
    public boolean visitsTemporaries() {
        return true;
    }

    @Override
    public boolean enter(Path directory) throws IOException {
        // A link may have taken the directory's place since the listing, and a change of mode must not follow it.
        if (!Files.isDirectory(directory, NOFOLLOW_LINKS)) {
            visitFile(directory);
            return false;
        }
        if (mountPoints.contains(directory)) {
            throw new FileSystemException(directory.toString(), null, "something is mounted in it");
        }
        // The top becomes private in any case, since what cannot be deleted from it may have been private before.
        if (directory.equals(top) || !isUsable(directory)) {
            makePrivateAndUsable(directory);
        }
        if (isTooDeep(directory) && mountPoints.isEmpty()) {
            raise(directory);
            return false;
        }
        return true;
    }

    @Override
    public void visitFile(Path file) throws IOException {
        disk.delete(file);
    }

    @Override
    public void leave(Path directory) throws IOException {
        while (directory.equals(top) && !raised.isEmpty()) {
            FolderWalk.walk(raised.remove(), this);
        }
        disk.delete(directory);
    }

    @Override
    public void failed(Path path, IOException failure) {
        // A file that is missing has been deleted by another process that is tidying up too.
        if (firstFailure == null && !(failure instanceof NoSuchFileException)) {
            firstFailure = failure;
        }
    }

    private static boolean isUsable(Path directory) {
        return Files.isReadable(directory) && Files.isWritable(directory) && Files.isExecutable(directory);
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
    private void raise(Path directory) throws IOException {
        Path inTop = top.resolve(UUID.randomUUID().toString());
        disk.rename(directory, inTop);
        raised.add(inTop);
    }
}
