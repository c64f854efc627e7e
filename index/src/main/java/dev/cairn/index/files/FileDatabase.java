package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.PathBytes;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * A directory of ordinary files and folders, addressed by {@link ItemId} rather than by path. IDs survive moves, reopening
 * and crashes; they are logged in {@code .cairn} under the root, which no operation lists or touches.
 *
 * <p>It is safe for many threads. Reads and overwrites run together; an operation that changes the index runs alone, and
 * is durable when it returns. Nothing is ever replaced but by an overwrite, and links are items that are never followed.
 * A refusal is a {@link FileDatabaseException} and changes nothing. After {@link #close}, calls throw {@link
 * IllegalStateException}. Lists are copies.
 *
 * <p>It needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, or {@code =org.agrona} on the module path.
 */
public final class FileDatabase implements Closeable {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    private final OpenDatabase database;
    private final ItemTree tree;
    private final ItemLocator locator;
    private final ItemOperations operations;
    private final List<ScanReport.Unreadable> unreadableAtOpen;

    FileDatabase(Disk disk, Path root, FileDatabaseOption... options) throws IOException {
        DatabaseOpener.Result opened = DatabaseOpener.open(disk, root, Set.copyOf(List.of(options)));
        database = opened.database();
        unreadableAtOpen = opened.unreadable();
        locator = database.locator;
        tree = database.tree;
        operations = new ItemOperations(database);
    }

    /**
     * Opens a directory, creating it if it is not there, and indexes everything in it. The caller closes the result.
     *
     * @throws dev.cairn.index.StoreLockedException if it is open already
     * @throws dev.cairn.index.StoreFormatException if its log is too new, or damaged: see {@link FileDatabaseOption}
     * @throws FileDatabaseException for the root of the file system
     */
    public static FileDatabase open(Path root, FileDatabaseOption... options) throws IOException {
        return new FileDatabase(Disk.system(), root, options);
    }

    /** Like {@link #open}, for the directory {@code name} in {@code parent}. */
    public static FileDatabase createDatabase(Path parent, String name, FileDatabaseOption... options)
            throws IOException {
        return open(parent.resolve(PathBytes.toPath(ItemId.checkedName(name))), options);
    }

    /** The directories that could not be listed at the opening. What the index had below them was kept. */
    public List<ScanReport.Unreadable> unreadableAtOpen() {
        return unreadableAtOpen;
    }

    /** Creates an empty file with exactly this ID, or a directory if the name has no extension. */
    public ItemId writeNew(ItemId id, ItemId parent) throws IOException {
        return withWriteLock(() -> {
            if (id.equals(ItemId.databaseId())) {
                locator.requireItemBelowRoot(id);
            }
            return operations.create(id, locator.requireDirectory(parent), ItemId.extensionDot(id.name()) < 0);
        });
    }

    /** Creates an empty file, whatever its name, in a free slot. */
    public ItemId createFile(String name, ItemId parent) throws IOException {
        return withWriteLock(() -> operations.create(tree.freeId(ItemId.checkedName(name)), locator.requireDirectory(parent), false));
    }

    /** Creates a directory, whatever its name, in a free slot. */
    public ItemId createDirectory(String name, ItemId parent) throws IOException {
        return withWriteLock(() -> operations.create(tree.freeId(ItemId.checkedName(name)), locator.requireDirectory(parent), true));
    }

    /** Renames an item, keeping its slot if that is free under the new name. What is below it keeps its IDs. */
    public ItemId rename(ItemId id, String name) throws IOException {
        return withWriteLock(() -> operations.move(id, tree.parent(locator.requireItemBelowRoot(id)), ItemId.checkedName(name)));
    }

    /** Moves an item to another directory. It and what is below it keep their IDs. */
    public ItemId migrateItem(ItemId id, ItemId parent) throws IOException {
        return withWriteLock(() -> operations.move(id, locator.requireDirectory(parent), id.nameBytes()));
    }

    /** Copies an item with all that it holds, and indexes the copy. */
    public ItemId duplicateItem(ItemId id, ItemId parent, String name) throws IOException {
        return withWriteLock(() -> operations.duplicate(id, locator.requireDirectory(parent), ItemId.checkedName(name)));
    }

    /**
     * Deletes an item. The root's ID deletes the whole database, and closes it.
     *
     * @param force whether a directory may go with its contents
     */
    public void delete(ItemId id, boolean force) throws IOException {
        withWriteLock(() -> {
            operations.delete(id, force);
            return id;
        });
    }

    /** Copies a file, link or directory in from outside, and indexes it. */
    public ItemId importItem(Path source, ItemId parent) throws IOException {
        return withWriteLock(() -> operations.importItem(source, locator.requireDirectory(parent)));
    }

    /** Copies or moves an item into a directory outside, which is created if need be, and returns its path there. */
    public Path exportItem(ItemId id, Path directory, ExportMode mode) throws IOException {
        return withWriteLock(() -> operations.export(id, directory, mode));
    }

    /** Moves the whole database into another directory, which is created if need be. It stays open, with its IDs. */
    public void migrateDatabase(Path newParent) throws IOException {
        withWriteLock(() -> {
            new DatabaseMigration(database).moveInto(newParent);
            return newParent;
        });
    }

    /** Holds the index below a directory against the disk. */
    public ScanReport scanForChanges(ItemId from, ScanPolicy policy, boolean recursive) throws IOException {
        return withWriteLock(() -> new ChangeScan(database, policy, true).scan(locator.requireDirectory(from), recursive));
    }

    /** Where an item is. */
    public Path locateAbsolute(ItemId id) {
        return withReadLock(() -> locator.absolutePath(locator.requireItem(id)));
    }

    /** Where an item is below the root, whose own path is empty. */
    public Path locateRelative(ItemId id) {
        return PathBytes.toPath(withReadLock(() -> tree.path(locator.requireItem(id))));
    }

    /** The directory that holds an item: at the top, {@link ItemId#databaseId}. */
    public ItemId getParent(ItemId id) {
        return withReadLock(() -> tree.id(tree.parent(locator.requireItemBelowRoot(id))));
    }

    /** Every item but the root. */
    public List<ItemId> getAll(boolean sorted) {
        return collect(sorted, this::forEachItem);
    }

    /** The items directly in a directory. */
    public List<ItemId> getByParent(ItemId parent, boolean sorted) {
        return collect(sorted, each -> tree.forEachChild(locator.requireDirectory(parent), each));
    }

    /** The items of a name, sorted. */
    public List<ItemId> getIdsByName(String name) {
        return collect(true, each -> tree.forEachNamed(ItemId.checkedName(name), each));
    }

    /** The items in one slot of their names, sorted. It looks at every item. */
    public List<ItemId> getIdsByIndex(int index) {
        return collect(
                true,
                each -> forEachItem(item -> {
                    if (tree.id(item).index() == index) {
                        each.accept(item);
                    }
                }));
    }

    private void forEachItem(IntConsumer action) {
        for (int item = tree.next(tree.root, tree.root); item != ItemCells.NONE; item = tree.next(item, tree.root)) {
            action.accept(item);
        }
    }

    private List<ItemId> collect(boolean sorted, Consumer<IntConsumer> source) {
        List<ItemId> ids = withReadLock(() -> {
            List<ItemId> found = new ArrayList<>();
            source.accept(item -> found.add(tree.id(item)));
            return found;
        });
        if (sorted) {
            ids.sort(null);
        }
        return ids;
    }

    /** What the file system says of an item. */
    public FileInformation getFileInformation(ItemId id) throws IOException {
        return withReadLock(() -> {
            Path path = locator.checkedPath(locator.requireItem(id));
            return FileInformation.of(path, PathBytes.decode(PathBytes.of(path.getName(path.getNameCount() - 1))));
        });
    }

    /** Replaces a file's content atomically and durably, keeping its permissions. */
    public void overwriteExisting(ItemId id, byte[] content) throws IOException {
        // All under the lock, so that it need not be copied if its file moves, and no close can cut it short.
        withReadLock(() -> overwriteExisting(id, new ByteArrayInputStream(content)));
    }

    /**
     * Likewise from a stream, which stays the caller's to close, and returns its length. No other call waits for the
     * stream: the content goes to whichever file has the ID when it ends.
     */
    public long overwriteExisting(ItemId id, InputStream content) throws IOException {
        try (PendingOverwrite overwrite = withReadLock(() -> new PendingOverwrite(database, id))) {
            long length = overwrite.fill(content);
            return withReadLock(() -> {
                overwrite.commit();
                return length;
            });
        }
    }

    /** Likewise with a value as JSON, by Jackson's rules. */
    public void overwriteExistingJson(ItemId id, Object value, boolean pretty) throws IOException {
        overwriteExisting(id, JsonCodec.encode(value, pretty));
    }

    /** Likewise with a value as {@link Bincode}. */
    public <T> void overwriteExistingBinary(ItemId id, T value, TypeOf<T> type) throws IOException {
        overwriteExisting(id, Bincode.encode(value, type));
    }

    /** A file's content. */
    public byte[] readExisting(ItemId id) throws IOException {
        try (InputStream content = openExisting(id)) {
            return content.readAllBytes();
        }
    }

    /** A file's content as JSON. Fields that the type lacks are ignored. */
    public <T> T readExistingJson(ItemId id, TypeOf<T> type) throws IOException {
        return JsonCodec.decode(readExisting(id), type, id);
    }

    /** A file's content as {@link Bincode}. */
    public <T> T readExistingBinary(ItemId id, TypeOf<T> type) throws IOException {
        byte[] bytes = readExisting(id);
        try {
            return Bincode.decode(bytes, type);
        } catch (EncodingException.Bincode failure) {
            throw new EncodingException.Bincode(id + ": " + failure.getMessage(), failure);
        }
    }

    /** A file's content as a stream, which the caller closes. A later overwrite does not affect it. */
    public InputStream openExisting(ItemId id) throws IOException {
        return withReadLock(() -> Files.newInputStream(locator.regularFilePath(id), NOFOLLOW_LINKS));
    }

    /** A file's content, mapped read-only for as long as the arena lives. A later overwrite does not affect it. */
    public MemorySegment mapExisting(ItemId id, Arena arena) throws IOException {
        return withReadLock(() -> {
            try (FileChannel channel = FileChannel.open(locator.regularFilePath(id), NOFOLLOW_LINKS)) {
                return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
            }
        });
    }

    private <R, E extends Exception> R withReadLock(ThrowingSupplier<R, E> work) throws E {
        return withLock(lock.readLock(), work);
    }

    private <R> R withWriteLock(ThrowingSupplier<R, IOException> work) throws IOException {
        return withLock(lock.writeLock(), () -> {
            database.log.requireWritable();
            return work.get();
        });
    }

    private <R, E extends Exception> R withLock(Lock held, ThrowingSupplier<R, E> work) throws E {
        held.lock();
        try {
            database.requireOpen();
            return work.get();
        } finally {
            held.unlock();
        }
    }

    /**
     * Waits for the calls under way, but for overwrites that are still reading their streams, which will fail. Then it
     * frees the index and gives up the lock. Closing again does nothing.
     */
    @Override
    public void close() throws IOException {
        lock.writeLock().lock();
        try {
            database.close();
        } finally {
            lock.writeLock().unlock();
        }
    }
}
