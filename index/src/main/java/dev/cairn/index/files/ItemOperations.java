package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The operations that create, move, copy and delete items, under the database's write lock. The order is always: check
 * the arguments, change the disk, change the index. A move is also announced in the log beforehand, so that its ID
 * survives a crash between the last two steps.
 */
record ItemOperations(OpenDatabase database) {

    ItemId create(ItemId id, int parent, boolean directory) throws IOException {
        if (database.tree.find(id) != ItemCells.NONE) {
            throw new FileDatabaseException(Problem.ID_ALREADY_EXISTS, "an item already has the ID " + id);
        }
        Path path = vacantPath(parent, id.nameBytes());
        changeDiskThenIndex(IdRecord.add(id, database.tree.id(parent), directory), path, () -> {
            if (directory) {
                database.disk.createDirectory(path);
            } else {
                try (DiskFile file = database.disk.create(path)) {
                    file.sync();
                }
            }
            database.files.syncParent(path);
            return null;
        });
        return id;
    }

    /** Moves or renames an item and returns its ID afterwards, which keeps the slot unless another item has that ID. */
    ItemId move(ItemId id, int parent, byte[] name) throws IOException {
        int item = database.locator.requireItemBelowRoot(id);
        if (database.tree.child(parent, name) == item) {
            throw new FileDatabaseException(Problem.IDENTICAL_SOURCE_DESTINATION, id + " is already there");
        }
        requireNotIntoItself(parent, item, id);
        Path from = database.locator.checkedPath(item);
        Path to = vacantPath(parent, name);
        ItemId sameSlot = new ItemId(name, id.index());
        ItemId newId = sameSlot.equals(id) || database.tree.find(sameSlot) == ItemCells.NONE
                ? sameSlot
                : database.tree.freeId(name);
        IdRecord move = new IdRecord(IdRecord.MOVE, id, newId, database.tree.id(parent));
        database.log.announceMove(move);
        changeDiskThenIndex(move, from, () -> {
            database.files.move(from, to);
            return null;
        });
        return newId;
    }

    ItemId duplicate(ItemId id, int parent, byte[] name) throws IOException {
        int item = database.locator.requireItemBelowRoot(id);
        requireNotIntoItself(parent, item, id);
        return copyIn(database.locator.checkedPath(item), parent, name);
    }

    ItemId importItem(Path source, int parent) throws IOException {
        Path absolute = source.toAbsolutePath();
        // The source itself may be a link, which is copied as one.
        Path real = Files.isSymbolicLink(absolute)
                ? Objects.requireNonNull(absolute.getParent()).toRealPath().resolve(absolute.getFileName())
                : absolute.toRealPath();
        if (real.startsWith(database.locator.root())) {
            throw new FileDatabaseException(
                    Problem.IMPORT_SOURCE_INSIDE_DATABASE, source + " is already in the database");
        }
        if (database.locator.root().startsWith(real)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, source + " holds the database");
        }
        return copyIn(real, parent, PathBytes.of(Objects.requireNonNull(real.getFileName())));
    }

    private ItemId copyIn(Path source, int parent, byte[] name) throws IOException {
        Path to = vacantPath(parent, name);
        ItemId id = database.tree.freeId(name);
        boolean directory = Files.isDirectory(source, NOFOLLOW_LINKS);
        changeDiskThenIndex(IdRecord.add(id, database.tree.id(parent), directory), to, () -> {
            database.files.copy(source, to, null);
            return null;
        });
        if (directory) {
            new ChangeScan(database, ScanPolicy.ADD_NEW, false).scan(database.tree.find(id), true);
        }
        return id;
    }

    Path export(ItemId id, Path directory, ExportMode mode) throws IOException {
        Path from = database.locator.checkedPath(database.locator.requireItemBelowRoot(id));
        Path to = Destinations.realPath(directory).resolve(from.getFileName());
        if (to.startsWith(database.locator.root())) {
            throw new FileDatabaseException(Problem.EXPORT_DESTINATION_INSIDE_DATABASE, to + " is in the database");
        }
        Destinations.prepare(database.disk, to);
        if (mode == ExportMode.COPY) {
            database.files.copy(from, to, null);
        } else {
            changeDiskThenIndex(IdRecord.remove(id), from, () -> {
                database.files.move(from, to);
                return null;
            });
        }
        return to;
    }

    void delete(ItemId id, boolean force) throws IOException {
        int item = database.locator.requireItem(id);
        Path path = database.locator.checkedPath(item);
        // Emptiness is checked on the disk, which may hold files that the index has not seen.
        if (!force && Files.isDirectory(path, NOFOLLOW_LINKS) && hasContents(path, item)) {
            throw new FileDatabaseException(Problem.DIRECTORY_NOT_EMPTY, id + " is not empty");
        }
        if (item == database.tree.root) {
            database.deleteAndClose();
        } else {
            changeDiskThenIndex(IdRecord.remove(id), path, () -> {
                database.files.delete(path);
                return null;
            });
        }
    }

    private boolean hasContents(Path path, int directory) throws IOException {
        try (Stream<Path> children = Files.list(path)) {
            return children.anyMatch(child -> !ReservedNames.isReserved(
                    PathBytes.of(Objects.requireNonNull(child.getFileName())), directory == database.tree.root));
        }
    }

    /**
     * Changes the disk and then the index. If the disk's part fails after it has taken effect, the tree is still
     * updated so that reads stay right, but the log takes no more records. The next opening brings the log up to date.
     *
     * @param affected a path that the change makes appear or vanish, which shows whether a failed change took effect
     */
    private void changeDiskThenIndex(
            IdRecord record, Path affected, ThrowingSupplier<@Nullable Void, IOException> diskChange)
            throws IOException {
        database.overwrites.unlinkTemporariesBelow(affected);
        boolean existed = Files.exists(affected, NOFOLLOW_LINKS);
        try {
            diskChange.get();
        } catch (IOException failure) {
            if (Files.exists(affected, NOFOLLOW_LINKS) != existed) {
                record.applyTo(database.tree);
                database.log.stopWriting(failure);
            }
            throw failure;
        }
        database.log.apply(record);
        database.log.commit();
    }

    private void requireNotIntoItself(int destination, int item, ItemId id) {
        if (database.tree.isWithin(destination, item)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, id + " cannot go into itself");
        }
    }

    /** The path for a new name in a directory. It is refused if the name is reserved, indexed, or on the disk. */
    private Path vacantPath(int parent, byte[] name) throws IOException {
        if (ReservedNames.isReserved(name, parent == database.tree.root)) {
            throw new FileDatabaseException(
                    Problem.INVALID_NAME, PathBytes.decode(name) + " is the database's own name");
        }
        Path path = database.locator.checkedDirectoryPath(parent).resolve(PathBytes.toPath(name));
        if (database.tree.child(parent, name) != ItemCells.NONE || Files.exists(path, NOFOLLOW_LINKS)) {
            throw Destinations.alreadyExists(path);
        }
        return path;
    }
}
