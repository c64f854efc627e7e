package dev.cairn.index.files.internal.tree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** Says where on the disk the items of a tree are. */
public final class ItemPaths {
    private final ItemTree tree;
    private Path root;

    public ItemPaths(ItemTree tree, Path root) {
        this.tree = tree;
        this.root = root;
    }

    public Path root() {
        return root;
    }

    /** Sets the root once its links are resolved, and again when the database moves. */
    public void setRoot(Path root) {
        this.root = root;
    }

    /** An item's path according to the tree, without a look at the disk. */
    public Path absolute(int item) {
        return root.resolve(PathBytes.toPath(tree.path(item)));
    }

    /**
     * An item's absolute path, after checking that each of its ancestors below the root is still a directory. A link
     * put in the place of one would lead the operation out of the database.
     */
    public Path checked(int item) throws IOException {
        Path path = absolute(item);
        if (item != tree.root) {
            requireDirectoriesUpToRoot(Objects.requireNonNull(path.getParent()));
        }
        return path;
    }

    /** Checks that a path below the root and each of its ancestors is a directory, and returns it. */
    public Path requireDirectoriesUpToRoot(Path path) throws IOException {
        for (Path step = path; !step.equals(root); step = Objects.requireNonNull(step.getParent())) {
            if (!Files.readAttributes(step, BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .isDirectory()) {
                throw new NotDirectoryException(step.toString());
            }
        }
        return path;
    }
}
