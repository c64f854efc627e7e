package dev.cairn.index.files;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.internal.fileops.PendingOverwrite;
import dev.cairn.index.files.internal.lifecycle.DatabaseMigration;
import dev.cairn.index.files.internal.lifecycle.DatabaseOpener;
import dev.cairn.index.files.internal.lifecycle.OpenDatabase;
import dev.cairn.index.files.internal.lifecycle.OpeningOptions;
import dev.cairn.index.files.internal.lifecycle.OpeningScan;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.index.files.internal.tree.ItemPaths;
import dev.cairn.index.files.internal.tree.ItemTree;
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
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * A directory of ordinary files and folders, addressed by {@link ItemId} rather than by path. IDs survive moves,
 * reopening, crashes and moves from outside; they are logged in the root's {@code .cairn} directory, which is never an
 * item.
 *
 * {@snippet :
 * try (FileDatabase db = FileDatabase.open(directory)) {
 *     ItemId todo = db.createFile("todo.txt", ItemId.databaseId());
 *     db.overwriteExisting(todo, "buy rope".getBytes(UTF_8));
 *     ItemId archive = db.createDirectory("archive", ItemId.databaseId());
 *     db.migrateItem(todo, archive);
 *     byte[] content = db.readExisting(todo);
 * }
 * }
 *
 * <p>It is safe for many threads. Reads and overwrites run together; an operation that changes the index runs alone,
 * and is durable when it returns. Only an overwrite ever replaces anything. A symbolic link is an item, and is never
 * followed. Returned lists are copies.
 *
 * <p>A refused operation throws {@link FileDatabaseException} and changes nothing. Every method refuses an ID that no
 * item has, a parent that is not a directory, and a name that is not a single file name of at most 255 bytes. No item
 * can be given a name that the database keeps for itself: {@code .cairn} in the root, or that of one of its temporary
 * files.
 *
 * <p>An {@link IOException} other than {@link UnconfirmedChangeException} and {@link IncompleteRemovalException} means
 * that the operation has not taken effect. An interrupt fails at most the call of its own thread. If a sync of the log
 * fails, reads go on, and changes to the index fail until the database is reopened. After {@link #close}, every method
 * but {@code close}, {@link #unreadableAtOpen}, {@link #logWasDamagedAtOpen} and {@link #leftovers} throws
 * {@link IllegalStateException}.
 *
 * <p>It needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, or {@code =org.agrona} on the module path.
 */
public final class FileDatabase implements Closeable {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    private final OpenDatabase database;
    private final ItemTree tree;
    private final ItemPaths paths;
    private final ItemLocator locator;
    private final ItemOperations operations;
    private final ScanOperations scans;
    private final List<ScanReport.Unreadable> unreadableAtOpen;
    private final boolean logWasDamaged;

    FileDatabase(Disk disk, Path root, FileDatabaseOption... options) throws IOException {
        this(disk, new Fingerprinter(), root, false, options);
    }

    FileDatabase(Disk disk, Fingerprinter fingerprinter, Path root, boolean readOnly, FileDatabaseOption... options)
            throws IOException {
        List<FileDatabaseOption> given = List.of(options);
        OpeningOptions how = new OpeningOptions(
                readOnly,
                !given.contains(FileDatabaseOption.WITHOUT_ID_LOG),
                !given.contains(FileDatabaseOption.WITHOUT_SCAN),
                given.contains(FileDatabaseOption.REBUILD_IF_DAMAGED));
        OpenDatabase opened = new OpenDatabase(disk, root, fingerprinter);
        OpeningScan opening = PublicFailures.from(() -> DatabaseOpener.open(opened, how));
        database = opened;
        unreadableAtOpen = ChangeLists.unreadable(opening.unreadable());
        logWasDamaged = opening.foundDamage();
        tree = database.index().tree();
        paths = database.index().paths();
        locator = new ItemLocator(tree, paths);
        operations = new ItemOperations(database, locator);
        scans = new ScanOperations(database, database.index(), locator);
    }

    /**
     * Opens a directory, creating it if it is not there. Unless the options say otherwise, it scans for changes as
     * {@link ScanPolicy#ADD_NEW} does.
     *
     * @return the database, which the caller closes
     * @throws dev.cairn.index.StoreLockedException if it is open already, in this process or another
     * @throws dev.cairn.index.StoreFormatException if its log is too new, or is damaged and {@link
     *     FileDatabaseOption#REBUILD_IF_DAMAGED} is not given
     * @throws FileDatabaseException if {@code root} is the root of the file system
     */
    public static FileDatabase open(Path root, FileDatabaseOption... options) throws IOException {
        return new FileDatabase(Disk.system(), root, options);
    }

    /**
     * Opens a directory that exists, without writing or locking anything. This works on a read-only disk, for a user
     * who may only read, and beside a process that has the database open, whose later changes only a scan shows.
     *
     * <p>Scans change the index in memory alone. An entry that the log lacks gets the ID that {@link #open} would give
     * it now, which a later opening may not. Whatever would change the directory throws {@link IllegalStateException}.
     *
     * @return the database, which the caller closes
     * @throws dev.cairn.index.StoreFormatException if its log is too new, or is damaged and {@link
     *     FileDatabaseOption#REBUILD_IF_DAMAGED} is not given
     * @throws FileDatabaseException if {@code root} is the root of the file system
     */
    public static FileDatabase openReadOnly(Path root, FileDatabaseOption... options) throws IOException {
        return new FileDatabase(Disk.system(), new Fingerprinter(), root, true, options);
    }

    /**
     * Opens the directory {@code name} in {@code parent} as {@link #open} does, creating it if it is not there. What an
     * existing directory holds is kept.
     *
     * @return the database, which the caller closes
     * @throws dev.cairn.index.StoreLockedException if it is open already, in this process or another
     * @throws dev.cairn.index.StoreFormatException if its log is too new, or is damaged and {@link
     *     FileDatabaseOption#REBUILD_IF_DAMAGED} is not given
     * @throws FileDatabaseException if the name is not a single file name of at most 255 bytes
     */
    public static FileDatabase createDatabase(Path parent, String name, FileDatabaseOption... options)
            throws IOException {
        return open(parent.resolve(PathBytes.toPath(ItemId.checkedName(name))), options);
    }

    /** The directories that could not be listed when the database was opened. Items indexed below them were kept. */
    public List<ScanReport.Unreadable> unreadableAtOpen() {
        return unreadableAtOpen;
    }

    /**
     * Whether the opening found the log damaged, and kept its intact records as {@link
     * FileDatabaseOption#REBUILD_IF_DAMAGED} allows, or finished such a rebuild. Some items may then have new IDs.
     */
    public boolean logWasDamagedAtOpen() {
        return logWasDamaged;
    }

    /**
     * Whether the index has changes that the log has not been able to take, as after an opening on a full disk. Each
     * later change tries again to save them, and so does {@link #close}. If none succeeds, an ID that was given out
     * meanwhile may go to another item at the next opening. It is false if the database is read-only or keeps no log.
     */
    public boolean hasUnsavedChanges() {
        return withReadLock(() -> !database.index().log().isUpToDate());
    }

    /**
     * The temporaries that this database has tried to delete since it was opened, and that are still there. Each
     * opening tries again, as does a scan that passes them.
     */
    public List<Leftover> leftovers() {
        return database.files().temporaries().leftovers().entrySet().stream()
                .map(leftover -> new Leftover(leftover.getKey(), leftover.getValue()))
                .toList();
    }

    /**
     * Creates an item with exactly this ID: an empty file if the name has an extension, and otherwise a directory. A
     * dot that begins a name starts no extension, so {@code .profile} becomes a directory. If the ID is that of a
     * {@linkplain #lostItems lost item}, the new item takes it over.
     *
     * @return {@code id}
     * @throws FileDatabaseException if the ID is the root's or is taken, or {@code parent} already holds that name
     */
    public ItemId writeNew(ItemId id, ItemId parent) throws IOException {
        return withWriteLock(() -> {
            ItemLocator.requireNotRoot(id);
            return operations.create(id.raw(), locator.requireDirectory(parent), ItemId.extensionDot(id.name()) < 0);
        });
    }

    /**
     * Creates an empty file, whether or not its name has an extension.
     *
     * @return the file's ID, in a slot that was free or that of the file that was lost from this path
     * @throws FileDatabaseException if {@code parent} already holds that name
     */
    public ItemId createFile(String name, ItemId parent) throws IOException {
        return withWriteLock(
                () -> operations.create(ItemId.checkedName(name), locator.requireDirectory(parent), false));
    }

    /**
     * Creates a directory, whether or not its name has an extension.
     *
     * @return the directory's ID, in a slot that was free or that of the directory that was lost from this path
     * @throws FileDatabaseException if {@code parent} already holds that name
     */
    public ItemId createDirectory(String name, ItemId parent) throws IOException {
        return withWriteLock(() -> operations.create(ItemId.checkedName(name), locator.requireDirectory(parent), true));
    }

    /**
     * Renames an item within its directory. The items below it keep their IDs.
     *
     * @return the item's new ID, which replaces {@code id}; it has the same slot if that is free under the new name
     * @throws FileDatabaseException if the item is the root or has that name already, or its directory holds that name
     */
    public ItemId rename(ItemId id, String name) throws IOException {
        return withWriteLock(
                () -> operations.move(id, tree.parent(locator.requireItemBelowRoot(id)), ItemId.checkedName(name)));
    }

    /**
     * Moves an item to another directory. It and the items below it keep their IDs.
     *
     * @return an ID equal to {@code id}
     * @throws FileDatabaseException if the item is the root, is in {@code parent} already or would move into itself, or
     *     {@code parent} already holds its name
     */
    public ItemId migrateItem(ItemId id, ItemId parent) throws IOException {
        return withWriteLock(() -> operations.move(id, locator.requireDirectory(parent), id.nameBytes()));
    }

    /**
     * Copies an item with all that it holds, and indexes the copy. Modes and times of modification are kept. The
     * {@code .cairn} of a database inside it is left out.
     *
     * @param parent the directory that gets the copy
     * @param name the copy's name
     * @return the copy's ID
     * @throws FileDatabaseException if the item is the root or would be copied into itself, or {@code parent} already
     *     holds that name
     * @throws IOException if the copy fails, as it does for a pipe, a socket or a device
     */
    public ItemId duplicateItem(ItemId id, ItemId parent, String name) throws IOException {
        return withWriteLock(
                () -> operations.duplicate(id, locator.requireDirectory(parent), ItemId.checkedName(name)));
    }

    /**
     * Deletes an item. The root's ID deletes the whole database, and closes it. Whatever in a directory cannot be
     * deleted is among the {@link #leftovers}, but another user's directory that may not be written stays where it is.
     * A file that has already gone from its folder becomes one of the {@link #lostItems}, since it may only have been
     * moved.
     *
     * @param force whether a directory that is not empty is deleted, with its contents
     * @throws FileDatabaseException if {@code force} is false and the item is a directory with contents, indexed or
     *     not; or if it holds another database, a directory that cannot be listed, or a mount point
     * @throws java.nio.file.NoSuchFileException if the item's folder has gone or is another, as when its disk is not
     *     mounted
     */
    public void delete(ItemId id, boolean force) throws IOException {
        withWriteLock(() -> {
            operations.delete(id, force);
            return id;
        });
    }

    /**
     * Copies a file, link or directory in from outside under its own name, and indexes it. The source stays where it
     * is.
     *
     * @return the copy's ID
     * @throws FileDatabaseException if the source is in the database or holds it, or {@code parent} already holds its
     *     name
     * @throws IOException if the source is missing or the copy fails, as it does for a pipe, a socket or a device
     */
    public ItemId importItem(Path source, ItemId parent) throws IOException {
        return withWriteLock(() -> operations.importItem(source, locator.requireDirectory(parent)));
    }

    /**
     * Copies or moves an item, with all that it holds, out of the database.
     *
     * @param directory where the item goes, under its own name; it is created if need be
     * @return the item's absolute path there
     * @throws FileDatabaseException if the item is the root, or its destination exists or is in the database
     */
    public Path exportItem(ItemId id, Path directory, ExportMode mode) throws IOException {
        ThrowingSupplier<Path, IOException> export = () -> operations.export(id, directory, mode);
        return mode == ExportMode.COPY ? withIndexToItself(export) : withWriteLock(export);
    }

    /**
     * Moves the whole database into another directory. It stays open, and every item keeps its ID. If this
     * fails, the database goes on where it was.
     *
     * @param newParent where the root goes, under its own name; it is created if need be
     * @throws FileDatabaseException if the destination exists, is where the database is already, or is inside it
     */
    public void migrateDatabase(Path newParent) throws IOException {
        withWriteLock(() -> {
            Path to = Destinations.forMigration(database.files().disk(), paths.root(), newParent);
            new DatabaseMigration(database, to).run();
            return to;
        });
    }

    /**
     * Finds what has been added, moved or removed below a directory from outside, and elsewhere too if an ID or a
     * deletion depends on that. Items that are gone become {@linkplain #lostItems lost} under every policy. One that
     * has moved or come back under its own name is reported as added with the ID that it had. Changes to content are
     * not detected.
     *
     * @param from the directory to scan, or {@link ItemId#databaseId} for the root
     * @param policy what to do with what is on the disk and not in the index
     * @param recursive whether to go below the directory's own children
     * @return the changes, and the directories that could not be listed
     * @throws IncompleteRemovalException if {@link ScanPolicy#REMOVE_NEW} could not delete all that is new
     * @throws FileDatabaseException if {@code from} is not a directory in the index
     */
    public ScanReport scanForChanges(ItemId from, ScanPolicy policy, boolean recursive) throws IOException {
        ThrowingSupplier<ScanReport, IOException> scan = () -> scans.scan(from, policy, recursive);
        return policy == ScanPolicy.REMOVE_NEW ? withWriteLock(scan) : withIndexToItself(scan);
    }

    /**
     * Scans as {@link ScanPolicy#DETECT_ONLY} does, and lists what {@link ScanPolicy#REMOVE_NEW} would delete.
     *
     * @return the entries, each directory before what it holds, with the IDs that they would get
     * @throws FileDatabaseException if {@code from} is not a directory in the index
     */
    public List<ScanReport.Change> findStrangers(ItemId from, boolean recursive) throws IOException {
        return withIndexToItself(() -> scans.findStrangers(from, recursive));
    }

    /**
     * Scans as {@link ScanPolicy#REMOVE_NEW} does, and leaves the deleting to the caller. What has moved and what that
     * policy spares is indexed. Call this before you delete any stranger, which may be the evidence for another's ID.
     *
     * @return what {@link #findStrangers} would
     * @throws FileDatabaseException if {@code from} is not a directory in the index
     */
    public List<ScanReport.Change> indexAllButStrangers(ItemId from, boolean recursive) throws IOException {
        return withIndexToItself(() -> scans.indexAllButStrangers(from, recursive));
    }

    /**
     * The items that have vanished from outside. Their IDs name nothing, and are not given to other items, so that each
     * has its own again if it comes back.
     *
     * @return each with the path that it vanished from, which is empty if that is no longer known; sorted by ID
     */
    public List<ScanReport.Change> lostItems() {
        return withReadLock(scans::lostItems);
    }

    /**
     * Frees the IDs of all {@linkplain #lostItems lost items}, and the memory that they take. Other files may get those
     * IDs from now on, so call this only when every disk is mounted and nothing refers to them any more.
     *
     * @return how many there were
     */
    public long forgetLostItems() throws IOException {
        return withWriteLock(scans::forgetLostItems);
    }

    /** An item's absolute path according to the index. The disk is not consulted. */
    public Path locateAbsolute(ItemId id) {
        return withReadLock(() -> paths.absolute(locator.requireItem(id)));
    }

    /** An item's path relative to the root, according to the index. The root's own path is empty. */
    public Path locateRelative(ItemId id) {
        return PathBytes.toPath(withReadLock(() -> tree.path(locator.requireItem(id))));
    }

    /**
     * The directory that holds an item.
     *
     * @return the directory's ID, which is {@link ItemId#databaseId} for an item directly in the root
     * @throws FileDatabaseException if the item is the root
     */
    public ItemId getParent(ItemId id) {
        return withReadLock(() -> ItemId.of(tree, tree.parent(locator.requireItemBelowRoot(id))));
    }

    /**
     * The IDs of every item but the root.
     *
     * @param sorted whether to sort them by name and slot; otherwise their order is unspecified
     */
    public List<ItemId> getAll(boolean sorted) {
        return collect(sorted, this::forEachItem);
    }

    /**
     * The IDs of the items directly in a directory.
     *
     * @param sorted whether to sort them by name and slot; otherwise their order is unspecified
     */
    public List<ItemId> getByParent(ItemId parent, boolean sorted) {
        return collect(sorted, each -> tree.forEachChild(locator.requireDirectory(parent), each));
    }

    /**
     * The IDs of the items that have a name, in any directory.
     *
     * @param name the whole file name, with its extension
     * @return the IDs in order of slot, or an empty list if no item has the name
     */
    public List<ItemId> getIdsByName(String name) {
        return collect(true, each -> tree.forEachNamed(ItemId.checkedName(name), each));
    }

    /**
     * The IDs that have a given slot, whatever their names. This looks at every item.
     *
     * @param index the slot
     * @return the IDs in order of name, without the root's
     */
    public List<ItemId> getIdsByIndex(int index) {
        return collect(
                true,
                each -> forEachItem(item -> {
                    if (tree.slot(item) == index) {
                        each.accept(item);
                    }
                }));
    }

    private void forEachItem(IntConsumer action) {
        for (int item = tree.next(tree.root, tree.root); item != NONE; item = tree.next(item, tree.root)) {
            action.accept(item);
        }
    }

    private List<ItemId> collect(boolean sorted, Consumer<IntConsumer> source) {
        List<ItemId> ids = withReadLock(() -> {
            List<ItemId> found = new ArrayList<>();
            source.accept(item -> found.add(ItemId.of(tree, item)));
            return found;
        });
        if (sorted) {
            ids.sort(null);
        }
        return ids;
    }

    /**
     * Reads an item's size and times from the file system. A link is described, not followed.
     *
     * @throws IOException if the item is no longer on the disk, or cannot be examined
     */
    public FileInformation getFileInformation(ItemId id) throws IOException {
        return withReadLock(() -> {
            Path path = paths.checked(locator.requireItem(id));
            return FileInformation.of(path, PathBytes.decode(PathBytes.of(path.getName(path.getNameCount() - 1))));
        });
    }

    /**
     * Replaces a file's content atomically and durably, keeping its mode, and its owner and group where the process
     * may.
     *
     * @throws FileDatabaseException if the item is not a regular file
     */
    public void overwriteExisting(ItemId id, byte[] content) throws IOException {
        // An array cannot stall, so the lock is held throughout. The file then cannot move, which would cost a second
        // copy, and the database cannot close halfway.
        withReadLock(() -> overwriteExisting(id, new ByteArrayInputStream(content)));
    }

    /**
     * Replaces a file's content from a stream, as {@link #overwriteExisting(ItemId, byte[])} does. No other call waits
     * for the stream, so the file may move meanwhile: the content goes to whichever file has the ID when the stream
     * ends.
     *
     * @param content read to its end, and left for the caller to close
     * @return the number of bytes written
     * @throws FileDatabaseException if the ID is not that of a regular file, at the start or when the stream ends
     * @throws IllegalStateException if the database is closed before the stream ends
     */
    public long overwriteExisting(ItemId id, InputStream content) throws IOException {
        return overwrite(id, content::transferTo);
    }

    private long overwrite(ItemId id, PendingOverwrite.Content content) throws IOException {
        try (PendingOverwrite overwrite = withReadLock(() -> operations.beginOverwrite(id))) {
            long length = overwrite.fill(content);
            return PublicFailures.from(() -> withReadLock(() -> {
                operations.commitOverwrite(id, overwrite);
                return length;
            }));
        }
    }

    /**
     * Replaces a file's content with a value as JSON, atomically and durably, keeping its permissions. The value is
     * written by Jackson's rules, with an {@code Optional} as its value or null, and {@code java.time} types in ISO
     * 8601. The JSON is first read back as the value's own class, and compared with the value. Where that class does
     * not tell enough, the write is refused and needs a {@link TypeOf}.
     *
     * @param pretty whether to indent the JSON over several lines
     * @throws EncodingException.Json if the value cannot be written as JSON or would not read back equal, in which case
     *     the file is unchanged
     * @throws FileDatabaseException if the item is not a regular file
     */
    public void overwriteExistingJson(ItemId id, Object value, boolean pretty) throws IOException {
        overwriteExisting(id, JsonCodec.encode(value, null, pretty));
    }

    /**
     * Does the same as {@link #overwriteExistingJson(ItemId, Object, boolean)}, but checks the value against a type.
     *
     * @param type the type that the value will be read back as
     */
    public <T> void overwriteExistingJson(ItemId id, T value, TypeOf<T> type, boolean pretty) throws IOException {
        overwriteExisting(id, JsonCodec.encode(value, Objects.requireNonNull(type, "type"), pretty));
    }

    /**
     * Replaces a file's content with a value as {@link Bincode}, atomically and durably, keeping its permissions.
     *
     * @param type the type that the value will be read back as; for a variant, its sealed interface
     * @throws EncodingException.Bincode if the value cannot be encoded, in which case the file is unchanged
     * @throws FileDatabaseException if the item is not a regular file
     */
    public <T> void overwriteExistingBinary(ItemId id, T value, TypeOf<T> type) throws IOException {
        overwrite(id, out -> Bincode.encode(value, type, out));
    }

    /**
     * Reads a file's whole content into memory.
     *
     * @throws FileDatabaseException if the item is not a regular file
     */
    public byte[] readExisting(ItemId id) throws IOException {
        try (InputStream content = openExisting(id)) {
            return content.readAllBytes();
        }
    }

    /**
     * Reads a file's content as JSON. Keys that the type lacks are ignored, and a missing key keeps its default.
     *
     * @return the value, which is never null
     * @throws EncodingException.Json if the content is not exactly one JSON value that the type holds without loss, has
     *     a key twice or in another letter case, or would be read as null; the message has the place and the cause
     * @throws FileDatabaseException if the item is not a regular file
     */
    public <T> T readExistingJson(ItemId id, TypeOf<T> type) throws IOException {
        return JsonCodec.decode(readExisting(id), type, id);
    }

    /**
     * Reads a file's content as {@link Bincode}.
     *
     * @throws EncodingException.Bincode if the content is not exactly one value of that type
     * @throws FileDatabaseException if the item is not a regular file
     */
    public <T> T readExistingBinary(ItemId id, TypeOf<T> type) throws IOException {
        try (InputStream content = openExisting(id)) {
            return Bincode.decode(content, type, id);
        }
    }

    /**
     * Opens a file's content as a stream. A later overwrite does not affect the stream.
     *
     * @return the stream, which the caller closes
     * @throws FileDatabaseException if the item is not a regular file
     */
    public InputStream openExisting(ItemId id) throws IOException {
        return withReadLock(() -> Files.newInputStream(locator.regularFilePath(id), NOFOLLOW_LINKS));
    }

    /**
     * Maps a file's whole content into memory, read-only. A later overwrite does not affect the mapping.
     *
     * @param arena owns the mapping, which lasts as long as the arena does
     * @throws FileDatabaseException if the item is not a regular file
     */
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
            database.state().requireInPlace();
            database.index().log().requireWritable();
            return PublicFailures.from(work);
        });
    }

    /** Takes the write lock for work that a read-only database can do too. */
    private <R> R withIndexToItself(ThrowingSupplier<R, IOException> work) throws IOException {
        return withLock(
                lock.writeLock(), () -> database.isReadOnly() ? PublicFailures.from(work) : withWriteLock(work));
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
     * Waits for the calls under way, then frees the index and releases the directory's lock. It does not wait for an
     * overwrite that is still reading its stream; that overwrite will fail. Closing again does nothing.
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
