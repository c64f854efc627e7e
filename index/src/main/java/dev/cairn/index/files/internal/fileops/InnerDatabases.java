package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.DirectoryReader.Child;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the state directories of other databases. They hold those databases' IDs, and are nobody's content. */
final class InnerDatabases {
    private InnerDatabases() {}

    /** An ordinary folder can be called {@code .cairn} too. One that cannot be looked into counts as a database's. */
    static boolean isStateDirectory(Path path) {
        return path.endsWith(ReservedNames.STATE_DIRECTORY)
                && Files.isDirectory(path, NOFOLLOW_LINKS)
                && !(Files.notExists(path.resolve(DirectoryLock.FILE_NAME), NOFOLLOW_LINKS)
                        && Files.notExists(path.resolve(IdLogFormat.FILE_NAME), NOFOLLOW_LINKS));
    }

    /** The folders above a path that are roots of other databases. All paths but the first are relative to that. */
    static List<Path> rootsAbove(Path root, Path path) {
        return Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent)
                .filter(folder -> isStateDirectory(root.resolve(folder).resolve(ReservedNames.STATE_DIRECTORY)))
                .toList();
    }

    /**
     * The state directories at or below a path.
     *
     * @throws FileDatabaseException if a directory there cannot be listed, since it may hold one
     */
    static List<Path> stateDirectoriesIn(Path top) {
        if (!Files.isDirectory(top, NOFOLLOW_LINKS)) {
            return List.of();
        }
        if (isStateDirectory(top)) {
            return List.of(top);
        }
        try (DirectoryReader reader = DirectoryReader.open(top)) {
            return search(reader, top);
        } catch (IOException unreadable) {
            throw mayHoldOne(top, unreadable);
        }
    }

    private static List<Path> search(DirectoryReader reader, Path top) {
        List<Path> found = new ArrayList<>();
        Deque<byte[]> pending = new ArrayDeque<>(List.of(new byte[0]));
        while (!pending.isEmpty()) {
            byte[] directory = pending.pop();
            for (Child child : subdirectories(reader, top, directory)) {
                byte[] path = PathBytes.join(directory, child.name());
                if (ReservedNames.isStateName(child.name()) && isStateDirectory(top.resolve(PathBytes.toPath(path)))) {
                    found.add(top.resolve(PathBytes.toPath(path)));
                } else if (!TemporaryNames.isTemporary(PathBytes.decode(child.name()))) {
                    pending.push(path);
                }
            }
        }
        return found;
    }

    private static List<Child> subdirectories(DirectoryReader reader, Path top, byte[] directory) {
        try {
            reader.enter(directory);
            return reader.listWithKinds().stream().filter(Child::directory).toList();
        } catch (NoSuchFileException gone) {
            return List.of();
        } catch (IOException unreadable) {
            throw mayHoldOne(top.resolve(PathBytes.toPath(directory)), unreadable);
        }
    }

    private static FileDatabaseException mayHoldOne(Path directory, IOException cause) {
        FileDatabaseException refusal = new FileDatabaseException(
                Problem.DIRECTORY_NOT_EMPTY, directory + " cannot be listed, and so may hold another database");
        refusal.initCause(cause);
        return refusal;
    }

    /** Takes out of the index what it recorded of inner state directories before they were known for such. */
    static void unindex(OpenDatabase database) {
        List<ItemId> named = new ArrayList<>();
        database.tree.forEachNamed(ReservedNames.stateName(), item -> named.add(database.tree.id(item)));
        for (ItemId id : named) {
            int item = database.tree.find(id);
            if (item != ItemCells.NONE && isStateDirectory(database.locator.absolutePath(item))) {
                database.log.apply(IdRecord.remove(id));
            }
        }
    }
}
