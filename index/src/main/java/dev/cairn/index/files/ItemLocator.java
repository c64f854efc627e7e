package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/**
 * Finds the item that a caller's ID names, and that item's path. An ID that does not suit the operation is refused with a
 * {@link FileDatabaseException}. Nothing here changes the index or the disk.
 */
final class ItemLocator {
    private final ItemTree tree;
    private Path root;

    ItemLocator(ItemTree tree, Path root) {
        this.tree = tree;
        this.root = root;
    }

    Path root() {
        return root;
    }

    /** Sets the root once its links are resolved, and again when the database moves. */
    void setRoot(Path root) {
        this.root = root;
    }

    Path stateDirectory() {
        return root.resolve(ReservedNames.STATE_DIRECTORY);
    }

    int requireItem(ItemId id) {
        int item = tree.find(id);
        if (item == ItemCells.NONE) {
            throw new FileDatabaseException(Problem.NO_MATCHING_ID, "no item has the ID " + id + whereItWas(id));
        }
        return item;
    }

    private String whereItWas(ItemId id) {
        int lost = tree.lost.find(id);
        if (lost == ItemCells.NONE) {
            return "";
        }
        return tree.isWithin(lost, tree.root) ? "; it has vanished from " + lastPath(lost) : "; it has vanished";
    }

    /** The path from which an item was lost, relative to the root. It is empty if the item is placeless. */
    Path lastPath(int lost) {
        return PathBytes.toPath(tree.isWithin(lost, tree.root) ? tree.path(lost) : new byte[0]);
    }

    int requireDirectory(ItemId id) {
        int item = requireItem(id);
        if (!tree.isDirectory(item)) {
            throw new FileDatabaseException(Problem.NOT_A_DIRECTORY, id + " is not a directory");
        }
        return item;
    }

    int requireItemBelowRoot(ItemId id) {
        if (id.equals(ItemId.databaseId())) {
            throw new FileDatabaseException(Problem.ROOT_ID_UNSUPPORTED, "this does not apply to the database's root");
        }
        return requireItem(id);
    }

    /** An item's path according to the index, without a look at the disk. */
    Path absolutePath(int item) {
        return root.resolve(PathBytes.toPath(tree.path(item)));
    }

    /**
     * An item's path, after checking that each of its ancestors below the root is still a directory. A link put in the
     * place of one would lead the operation out of the database.
     */
    Path checkedPath(int item) throws IOException {
        Path path = absolutePath(item);
        if (item != tree.root) {
            requireDirectoriesUpToRoot(Objects.requireNonNull(path.getParent()));
        }
        return path;
    }

    /** A directory's path, after checking that neither it nor an ancestor has been replaced by a link or a file. */
    Path checkedDirectoryPath(int directory) throws IOException {
        return requireDirectoriesUpToRoot(absolutePath(directory));
    }

    /** Checks that a path below the root and each of its ancestors is a directory, and returns it. */
    Path requireDirectoriesUpToRoot(Path path) throws IOException {
        for (Path step = path; !step.equals(root); step = Objects.requireNonNull(step.getParent())) {
            if (!Files.readAttributes(step, BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .isDirectory()) {
                throw new NotDirectoryException(step.toString());
            }
        }
        return path;
    }

    /** The checked path of an item that must be a regular file on the disk. */
    Path regularFilePath(ItemId id) throws IOException {
        Path path = checkedPath(requireItem(id));
        if (!Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .isRegularFile()) {
            throw new FileDatabaseException(Problem.NOT_A_FILE, id + " is not a regular file");
        }
        return path;
    }
}
