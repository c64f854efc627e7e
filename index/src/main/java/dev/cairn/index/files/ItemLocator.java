package dev.cairn.index.files;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.files.internal.tree.ItemPaths;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Finds the item that a caller's ID names, and refuses an ID that does not suit the operation. */
record ItemLocator(ItemTree tree, ItemPaths paths) {
    int requireItem(ItemId id) {
        int item = tree.find(id.nameBytes(), id.index());
        if (item == NONE) {
            throw new FileDatabaseException(Problem.NO_MATCHING_ID, "no item has the ID " + id + whereItWas(id));
        }
        return item;
    }

    private String whereItWas(ItemId id) {
        int lost = tree.lost.find(id.raw());
        if (lost == NONE) {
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
        requireNotRoot(id);
        return requireItem(id);
    }

    static void requireNotRoot(ItemId id) {
        if (id.equals(ItemId.databaseId())) {
            throw new FileDatabaseException(Problem.ROOT_ID_UNSUPPORTED, "this does not apply to the database's root");
        }
    }

    /** The checked path of an item that must be a regular file on the disk. */
    Path regularFilePath(ItemId id) throws IOException {
        Path path = paths.checked(requireItem(id));
        if (!Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .isRegularFile()) {
            throw new FileDatabaseException(Problem.NOT_A_FILE, id + " is not a regular file");
        }
        return path;
    }
}
