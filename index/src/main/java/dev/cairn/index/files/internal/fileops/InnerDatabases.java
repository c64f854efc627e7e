package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.files.internal.fileops.ObstacleException.Obstacle;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Recognizes the state directories of other databases, which hold their IDs and are never items. */
public final class InnerDatabases {
    private InnerDatabases() {}

    /**
     * Whether a path is the state directory of a database. The name is not enough, since an ordinary folder can be
     * called {@code .cairn} too. Such a folder counts as a database's if it cannot be looked into.
     */
    public static boolean isStateDirectory(Path path) {
        return path.endsWith(ReservedNames.STATE_DIRECTORY)
                && Files.isDirectory(path, NOFOLLOW_LINKS)
                && !(Files.notExists(path.resolve(DirectoryLock.FILE_NAME), NOFOLLOW_LINKS)
                        && Files.notExists(path.resolve(ReservedNames.FORMAT_FILE), NOFOLLOW_LINKS));
    }

    /** The folders above a path that are roots of other databases. Both are relative to the root. */
    public static List<Path> rootsAbove(Path root, Path path) {
        return Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent)
                .filter(folder -> isStateDirectory(root.resolve(folder).resolve(ReservedNames.STATE_DIRECTORY)))
                .toList();
    }

    /**
     * Refuses a path that is to be deleted, if it holds another database or a directory that cannot be listed.
     *
     * @param ownState the state directory of the database that is deleting
     * @param subject what a refusal calls the path
     */
    public static void requireNoneWithin(Path top, Path ownState, String subject) throws IOException {
        FolderWalk.walk(top, new Search(ownState, subject));
    }

    private record Search(Path ownState, String subject) implements FolderWalk.Visitor {
        @Override
        public boolean enter(Path directory) throws ObstacleException {
            if (directory.equals(ownState)) {
                return false;
            }
            if (isStateDirectory(directory)) {
                throw new ObstacleException(
                        Obstacle.INNER_DATABASE, subject + " holds another database, in " + directory.getParent());
            }
            return true;
        }

        @Override
        public void visitFile(Path file) {}

        @Override
        public void failed(Path directory, IOException failure) throws IOException {
            if (failure instanceof ObstacleException) {
                throw failure;
            }
            if (!(failure instanceof NoSuchFileException)) {
                ObstacleException refusal = new ObstacleException(
                        Obstacle.UNREADABLE_DIRECTORY,
                        directory + " cannot be listed, and so may hold another database");
                refusal.initCause(failure);
                throw refusal;
            }
        }
    }
}
