package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreLockedException;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.internal.table.PagePool;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The parts of an open database, their life together, and the way from an item to the disk. Its lock guards this. */
final class Workspace implements Closeable {
    private static final String OWN_DIRECTORY = ".cairn";

    final Disk disk;
    final Transfers transfers;
    final ItemTree tree;
    final IdLog log;
    final Set<Overwrite> overwrites = ConcurrentHashMap.newKeySet();
    List<ScanReport.Unreadable> unreadableAtOpen = List.of();

    private final PagePool pool = new PagePool();
    private Path root;
    private @Nullable DirectoryLock lock;
    private boolean closed;

    private Workspace(Disk disk, Path root) {
        this.disk = disk;
        this.root = root;
        this.transfers = new Transfers(disk);
        this.tree = new ItemTree(pool);
        this.log = new IdLog(tree);
    }

    static Workspace open(Disk disk, Path root, Set<FileDatabaseOption> options) throws IOException {
        Workspace space = new Workspace(disk, root);
        try {
            space.load(options);
            return space;
        } catch (IOException | RuntimeException | Error failure) {
            try {
                space.close();
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
    }

    private void load(Set<FileDatabaseOption> options) throws IOException {
        disk.createDirectories(root);
        root = root.toRealPath();
        if (root.getParent() == null) {
            throw new FileDatabaseException(Problem.INVALID_NAME, "the root of the file system cannot be a database");
        }
        disk.createDirectories(ownDirectory());
        lock = lockOwnDirectory();
        boolean logged = !options.contains(FileDatabaseOption.WITHOUT_ID_LOG);
        if (logged) {
            openLog(options.contains(FileDatabaseOption.REBUILD_IF_DAMAGED));
            settle(log.unsettledMove());
        }
        boolean saved = logged && IdLog.isSaved(ownDirectory());
        if (!saved || !options.contains(FileDatabaseOption.WITHOUT_SCAN)) {
            unreadableAtOpen = new Reconciler(this, ScanPolicy.ADD_NEW, false)
                    .scan(tree.root, true)
                    .unreadable();
        }
        log.finishOpening();
        if (logged && !saved) {
            log.requireInStep();
            IdLog.markSaved(disk, ownDirectory());
        }
    }

    private DirectoryLock lockOwnDirectory() throws IOException {
        DirectoryLock acquired = DirectoryLock.tryAcquire(ownDirectory());
        if (acquired == null) {
            throw new StoreLockedException(root);
        }
        return acquired;
    }

    private void openLog(boolean mayRebuild) throws IOException {
        try {
            log.open(disk, ownDirectory());
        } catch (StoreFormatException damage) {
            if (!mayRebuild || damage.problem() != StoreFormatException.Problem.DAMAGED) {
                throw damage;
            }
            log.close();
            while (tree.size() > 0) {
                tree.remove(tree.next(tree.root, tree.root));
            }
            IdLog.salvage(disk, ownDirectory());
            log.open(disk, ownDirectory());
        }
    }

    /** The ID follows the item if that has left its old place. If a copy is in both, it stays with the original. */
    private void settle(@Nullable IdRecord move) throws IOException {
        if (move == null || tree.find(move.item()) == ItemCells.NONE || tree.find(move.parent()) == ItemCells.NONE) {
            return;
        }
        Path from = absolute(tree.find(move.item()));
        Path to = absolute(tree.find(move.parent()))
                .resolve(PathBytes.toPath(move.becomes().nameBytes()));
        if (!Files.exists(to, NOFOLLOW_LINKS)) {
            return;
        }
        // A file is renamed by linking it and then unlinking the old name.
        if (Files.isRegularFile(from, NOFOLLOW_LINKS)
                && Files.isRegularFile(to, NOFOLLOW_LINKS)
                && Files.isSameFile(from, to)
                && !from.toRealPath().equals(to.toRealPath())) {
            transfers.syncParent(to);
            transfers.delete(from);
        }
        if (Files.notExists(from, NOFOLLOW_LINKS)) {
            transfers.syncParent(to);
            log.apply(move.as(IdRecord.MOVE));
            log.commit();
        }
    }

    Path root() {
        return root;
    }

    private Path ownDirectory() {
        return root.resolve(OWN_DIRECTORY);
    }

    /** Whether a name in a directory is the database's own, and no item. */
    boolean isReserved(int directory, byte[] name) {
        return isReserved(name, directory == tree.root);
    }

    static boolean isReserved(byte[] name, boolean inRoot) {
        if (name[0] != '.') {
            return false;
        }
        String text = PathBytes.decode(name);
        return (inRoot && text.equals(OWN_DIRECTORY)) || TemporaryNames.isTemporary(text);
    }

    int item(ItemId id) {
        int item = tree.find(id);
        if (item == ItemCells.NONE) {
            throw new FileDatabaseException(Problem.NO_MATCHING_ID, "no item has the ID " + id);
        }
        return item;
    }

    int directory(ItemId id) {
        int item = item(id);
        if (!tree.isDirectory(item)) {
            throw new FileDatabaseException(Problem.NOT_A_DIRECTORY, id + " is not a directory");
        }
        return item;
    }

    int itemBelowRoot(ItemId id) {
        if (id.equals(ItemId.databaseId())) {
            throw new FileDatabaseException(Problem.ROOT_ID_UNSUPPORTED, "this does not apply to the database's root");
        }
        return item(id);
    }

    Path absolute(int item) {
        return root.resolve(PathBytes.toPath(tree.path(item)));
    }

    /** An item's path, once it is seen that no link has taken the place of a directory on the way. */
    Path pathOnDisk(int item) throws IOException {
        Path path = absolute(item);
        if (item != tree.root) {
            requireDirectories(Objects.requireNonNull(path.getParent()));
        }
        return path;
    }

    /** Likewise, for a directory that is itself about to be entered. */
    Path directoryOnDisk(int directory) throws IOException {
        return requireDirectories(absolute(directory));
    }

    private Path requireDirectories(Path path) throws IOException {
        for (Path step = path; !step.equals(root); step = Objects.requireNonNull(step.getParent())) {
            if (!Files.readAttributes(step, BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .isDirectory()) {
                throw new NotDirectoryException(step.toString());
            }
        }
        return path;
    }

    Path regularFile(ItemId id) throws IOException {
        Path path = pathOnDisk(item(id));
        if (!Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .isRegularFile()) {
            throw new FileDatabaseException(Problem.NOT_A_FILE, id + " is not a regular file");
        }
        return path;
    }

    /** To be called before whatever is at a path moves. */
    void vacate(Path path) throws IOException {
        for (Overwrite overwrite : overwrites) {
            overwrite.leave(path);
        }
    }

    /** Moves the whole database. Whatever happens, it goes on in whichever place is whole. */
    @SuppressWarnings("try") // The old lock is only released.
    void relocate(Path destination) throws IOException {
        Path source = root;
        boolean logged = log.isOpen();
        vacate(source);
        try {
            log.close();
            if (!transfers.rename(source, destination)) {
                // Opening the lock's file to copy it would drop the lock.
                transfers.copy(source, destination, ownDirectory().resolve(DirectoryLock.FILE_NAME));
                root = destination;
                try (DirectoryLock old = lock) {
                    lock = lockOwnDirectory();
                    transfers.delete(source);
                }
            }
        } finally {
            root = Files.exists(source) ? root : destination;
            if (logged) {
                reopenLog();
            }
        }
    }

    private void reopenLog() throws IOException {
        try {
            log.reopen(disk, ownDirectory());
        } catch (IOException failure) {
            log.fallOutOfStep(failure);
            throw failure;
        }
    }

    /** Deletes the root with all that it holds, and closes. */
    void destroy() throws IOException {
        try {
            log.close();
            transfers.delete(root);
        } finally {
            close();
        }
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the database in " + root + " is closed");
        }
    }

    @Override
    @SuppressWarnings("try") // The lock is only released.
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try (pool;
                    DirectoryLock held = lock) {
                try (log) {
                    vacate(root);
                }
            }
        }
    }
}
