package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The operations that create, move, copy and delete items, under the database's write lock. The order is always: check
 * the arguments, change the disk, change the index.
 *
 * <p>Something new is deleted again if its ID cannot be logged. A move is announced in the log beforehand, and the next
 * opening would see a deletion for itself, so those two stand even if the log cannot take their last record.
 */
record ItemOperations(OpenDatabase database) {

    /** Creates an item with the ID that the caller chose. */
    ItemId create(ItemId id, int parent, boolean directory) throws IOException {
        ItemTree tree = database.tree;
        if (tree.find(id) != NONE) {
            throw new FileDatabaseException(Problem.ID_ALREADY_EXISTS, "an item already has the ID " + id);
        }
        Path path = vacantPath(parent, id.nameBytes());
        // A lost item's ID that is claimed for another place starts afresh, without what was lost from it.
        boolean isClaimed =
                tree.lost.find(id) != NONE && tree.lost.find(id) != tree.lost.at(parent, id.nameBytes(), directory);
        try {
            database.files.create(path, directory);
            IdRecord addition = addition(id, parent, directory, path);
            database.files.confirmCreation(
                    path,
                    () -> database.log.commitThenApply(
                            isClaimed ? List.of(IdRecord.remove(id), addition) : List.of(addition)));
        } catch (UnconfirmedChangeException created) {
            database.log.apply(addition(id, parent, directory, path));
            throw created;
        }
        database.log.commitIfPossible();
        return id;
    }

    /** Creates an item with a free ID, or with that of the item that was lost from its place. */
    ItemId create(byte[] name, int parent, boolean directory) throws IOException {
        return create(database.tree.idAt(parent, name, directory), parent, directory);
    }

    private IdRecord addition(ItemId id, int parent, boolean directory, Path path) {
        Fingerprint fingerprint = database.fingerprinter.of(path);
        return IdRecord.add(
                id, database.tree.id(parent), directory, directory ? fingerprint.withoutStamp() : fingerprint);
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
        IdRecord move = IdRecord.move(id, idAfterMove(item, parent, name), database.tree.id(parent));
        database.overwrites.unlinkTemporariesBelow(from);
        database.log.commitThenApply(List.of(move.withKind(IdRecord.WILL_MOVE)));
        boolean renamed;
        try {
            renamed = database.files.tryRename(from, to);
            if (!renamed) {
                MoveByCopy.move(database.files, from, to, database.state().path());
            }
        } catch (UnconfirmedChangeException moved) {
            database.log.apply(move);
            throw moved;
        }
        database.log.apply(move);
        if (!renamed) {
            database.refreshFingerprints(item);
        }
        database.log.commitIfPossible();
        return move.newId();
    }

    private ItemId idAfterMove(int item, int parent, byte[] name) {
        ItemTree tree = database.tree;
        ItemId sameSlot = new ItemId(name, tree.id(item).index());
        int holder = tree.findPresentOrLost(sameSlot);
        return holder == NONE || holder == item ? sameSlot : tree.idAt(parent, name, tree.isDirectory(item));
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
        if (InnerDatabases.isStateDirectory(source)) {
            throw new FileDatabaseException(Problem.INVALID_NAME, source + " holds the IDs of another database");
        }
        Path to = vacantPath(parent, name);
        boolean directory = Files.isDirectory(source, NOFOLLOW_LINKS);
        ItemId id = database.tree.idAt(parent, name, directory);
        IdRecord withdrawal = database.tree.lost.find(id) != NONE ? IdRecord.lose(id) : IdRecord.remove(id);
        try {
            database.files.copy(source, to);
        } catch (UnconfirmedChangeException copied) {
            DiskStep.tryUndo(() -> indexCopy(id, parent, directory, to), copied);
            throw copied;
        }
        DiskStep.confirmOrUndo(to + " was created", () -> indexCopy(id, parent, directory, to), () -> {
            database.files.takeBack(to);
            database.log.apply(withdrawal);
        });
        return id;
    }

    private void indexCopy(ItemId id, int parent, boolean directory, Path copy) throws IOException {
        database.log.apply(addition(id, parent, directory, copy));
        if (directory) {
            new ChangeScan(database, ScanPolicy.ADD_NEW, ChangeScan.Purpose.OWN_WORK)
                    .scan(database.tree.find(id), true);
        }
        database.log.commit();
    }

    Path export(ItemId id, Path directory, ExportMode mode) throws IOException {
        Path from = database.locator.checkedPath(database.locator.requireItemBelowRoot(id));
        Path to = Destinations.realPath(directory).resolve(from.getFileName());
        if (to.startsWith(database.locator.root())) {
            throw new FileDatabaseException(Problem.EXPORT_DESTINATION_INSIDE_DATABASE, to + " is in the database");
        }
        Destinations.prepare(database.disk, to);
        if (mode == ExportMode.COPY) {
            outside(to, () -> database.files.copy(from, to));
        } else {
            remove(id, from, () -> {
                if (!database.files.tryRename(from, to)) {
                    outside(
                            to,
                            () -> MoveByCopy.move(
                                    database.files, from, to, database.state().path()));
                }
            });
        }
        return to;
    }

    private void outside(Path target, DiskStep work) throws IOException {
        if (database.isReadOnly()) {
            database.temporaries.eraseAbandonedBeside(target);
            work.run();
            return;
        }
        OutsideWork notes = new OutsideWork(database);
        notes.begin(target);
        try {
            work.run();
        } finally {
            notes.end(target);
        }
    }

    void delete(ItemId id, boolean force) throws IOException {
        int item = database.locator.requireItem(id);
        Path path = database.locator.checkedPath(item);
        // Emptiness is checked on the disk, which may hold files that the index has not seen.
        if (!force && Files.isDirectory(path, NOFOLLOW_LINKS) && hasContents(path, item)) {
            throw new FileDatabaseException(Problem.DIRECTORY_NOT_EMPTY, id + " is not empty");
        }
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            MountPoints.requireNoneWithin(path);
        }
        for (Path state : InnerDatabases.stateDirectoriesIn(path)) {
            if (!state.equals(database.state().path())) {
                throw new FileDatabaseException(
                        Problem.DIRECTORY_NOT_EMPTY, id + " holds another database, in " + state.getParent());
            }
        }
        if (item == database.tree.root) {
            database.deleteAndClose();
        } else if (!database.tree.isDirectory(item) && Files.notExists(path, NOFOLLOW_LINKS)) {
            loseMissingFile(item, path);
        } else {
            remove(id, path, () -> database.files.delete(path));
        }
    }

    /** Another program may have moved the file rather than deleted it, so its slot is not freed. */
    private void loseMissingFile(int item, Path path) throws IOException {
        Fingerprint folder = database.tree.fingerprint(database.tree.parent(item));
        long inodeNow = database.fingerprinter
                .of(Objects.requireNonNull(path.getParent()))
                .inode();
        if (folder.isKnown() && folder.inode() != inodeNow) {
            throw new NoSuchFileException(path.toString(), null, "its folder was replaced, or its disk is not mounted");
        }
        database.overwrites.unlinkTemporariesBelow(path);
        database.log.apply(IdRecord.lose(database.tree.id(item)));
        database.log.commitIfPossible();
    }

    private void remove(ItemId id, Path path, DiskStep fromDisk) throws IOException {
        database.overwrites.unlinkTemporariesBelow(path);
        int item = database.tree.find(id);
        if (database.tree.next(item, item) != NONE) {
            // What has left the directory since the last scan does not go with it, and must keep its slot.
            new ChangeScan(database, ScanPolicy.DETECT_ONLY, ChangeScan.Purpose.OWN_WORK).scan(item, true);
        }
        try {
            fromDisk.run();
        } catch (UnconfirmedChangeException gone) {
            // A crash may bring it back, and then it should have its ID.
            database.log.apply(IdRecord.lose(id));
            throw gone;
        }
        database.log.apply(IdRecord.remove(id));
        database.log.commitIfPossible();
    }

    private boolean hasContents(Path path, int directory) throws IOException {
        try (Stream<Path> children = Files.list(path)) {
            return children.anyMatch(child -> !ReservedNames.isReserved(
                    PathBytes.of(Objects.requireNonNull(child.getFileName())), directory == database.tree.root));
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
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
        if (database.tree.child(parent, name) != NONE || Files.exists(path, NOFOLLOW_LINKS)) {
            throw Destinations.alreadyExists(path);
        }
        return path;
    }
}
