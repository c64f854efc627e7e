package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.io.OwnerKeepingDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Decides whose a store is when root creates it. All that is added later goes to the owner of its {@code dbPath}. */
final class StoreOwner {
    private StoreOwner() {}

    /**
     * Creates the {@code dbPath} for the first of these who is not root: the owner of the store's directory, that of the
     * store whose place it is to take, and that of the nearest directory above.
     */
    static void createDbPath(IndexDbOptions options) throws IOException {
        Path home = options.dbPath.toAbsolutePath().getParent();
        if (home == null) {
            return;
        }
        Path original = options.predecessor;
        Path model = original != null && !isAUsers(home) && isAUsers(original) ? original : nearestDirectory(home);
        createParents(options.disk, home);
        OwnerKeepingDisk.wrap(options.disk, model).createDirectories(options.dbPath);
    }

    /** Creates the directories that lead to a store, for the owner of the one in which they begin. */
    static void createParents(Disk disk, Path store) throws IOException {
        Path parent = store.toAbsolutePath().getParent();
        if (parent != null) {
            OwnerKeepingDisk.wrap(disk, nearestDirectory(parent)).createDirectories(parent);
        }
    }

    private static boolean isAUsers(Path path) throws IOException {
        return Files.exists(path) && FileAccess.of(path).ownerId() != 0;
    }

    private static Path nearestDirectory(Path absolute) {
        Path parent = absolute.getParent();
        return parent == null || Files.isDirectory(absolute) ? absolute : nearestDirectory(parent);
    }
}
