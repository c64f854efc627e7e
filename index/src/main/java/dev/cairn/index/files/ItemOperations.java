package dev.cairn.index.files;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.files.internal.fileops.DiskStep;
import dev.cairn.index.files.internal.fileops.DurableFiles;
import dev.cairn.index.files.internal.fileops.InnerDatabases;
import dev.cairn.index.files.internal.fileops.MountPoints;
import dev.cairn.index.files.internal.fileops.MoveByCopy;
import dev.cairn.index.files.internal.fileops.OutsideWork;
import dev.cairn.index.files.internal.fileops.PendingOverwrite;
import dev.cairn.index.files.internal.fileops.UnconfirmedException;
import dev.cairn.index.files.internal.idlog.IdLog;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.lifecycle.OpenDatabase;
import dev.cairn.index.files.internal.rescan.ScanKind;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemPaths;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The operations that create, move, copy, overwrite and delete items. The order is always: check the arguments, change
 * the disk, change the index. Overwrites run under the database's read lock, and the others under its write lock.
 *
 * <p>Something new is deleted again if its ID cannot be logged. A move or a deletion stands even if the log cannot take
 * its last record: a move is announced in the log beforehand, and the next opening would see a deletion on the disk.
 */
final class ItemOperations {
    private final OpenDatabase database;
    private final ItemLocator locator;
    private final ItemIndex index;
    private final ItemTree tree;
    private final IdLog log;
    private final ItemPaths paths;
    private final DurableFiles files;

    ItemOperations(OpenDatabase database, ItemLocator locator) {
        this.database = database;
        this.locator = locator;
        this.index = database.index();
        this.tree = index.tree();
        this.log = index.log();
        this.paths = index.paths();
        this.files = database.files();
    }

    /** Creates an item with the ID that the caller chose. */
    ItemId create(RawId id, int parent, boolean directory) throws IOException {
        if (tree.find(id) != NONE) {
            throw new FileDatabaseException(Problem.ID_ALREADY_EXISTS, "an item already has the ID " + id);
        }
        Path path = vacantPath(parent, id.name());
        // A lost item whose ID is claimed for another place is forgotten first, so its children do not follow the ID.
        boolean isClaimed =
                tree.lost.find(id) != NONE && tree.lost.find(id) != tree.lost.at(parent, id.name(), directory);
        try {
            files.create(path, directory);
            IdRecord addition = addition(id, parent, directory, path);
            files.confirmCreation(
                    path,
                    () -> log.commitThenApply(isClaimed ? List.of(IdRecord.remove(id), addition) : List.of(addition)));
        } catch (UnconfirmedException created) {
            log.apply(addition(id, parent, directory, path));
            throw created;
        }
        log.commitIfPossible();
        return ItemId.of(id);
    }

    /** Creates an item with a free ID, or with that of the item that was lost from its place. */
    ItemId create(byte[] name, int parent, boolean directory) throws IOException {
        return create(tree.idAt(parent, name, directory), parent, directory);
    }

    private IdRecord addition(RawId id, int parent, boolean directory, Path path) {
        Fingerprint fingerprint = index.fingerprinter().of(path);
        return IdRecord.add(id, tree.id(parent), directory, directory ? fingerprint.withoutStamp() : fingerprint);
    }

    /** Moves or renames an item, and returns its new ID. That keeps the slot, unless another item has such an ID. */
    ItemId move(ItemId id, int parent, byte[] name) throws IOException {
        int item = locator.requireItemBelowRoot(id);
        if (tree.child(parent, name) == item) {
            throw new FileDatabaseException(Problem.IDENTICAL_SOURCE_DESTINATION, id + " is already there");
        }
        requireNotIntoItself(parent, item, id);
        Path from = paths.checked(item);
        Path to = vacantPath(parent, name);
        IdRecord move = IdRecord.move(id.raw(), idAfterMove(item, parent, name), tree.id(parent));
        log.commitThenApply(List.of(move.asAnnouncement()));
        boolean renamed;
        try {
            renamed = files.tryRename(from, to);
            if (!renamed) {
                moveByCopy(from, to);
            }
        } catch (UnconfirmedException moved) {
            log.apply(move);
            throw moved;
        }
        log.apply(move);
        if (!renamed) {
            index.refreshFingerprints(item);
        }
        log.commitIfPossible();
        return ItemId.of(move.newId());
    }

    private void moveByCopy(Path from, Path to) throws IOException {
        try (MoveByCopy move = new MoveByCopy(files, from, to, database.state().path())) {
            move.finish(move.stage(), () -> {});
        }
    }

    private RawId idAfterMove(int item, int parent, byte[] name) {
        RawId sameSlot = new RawId(name, tree.slot(item));
        int holder = tree.findPresentOrLost(sameSlot);
        return holder == NONE || holder == item ? sameSlot : tree.idAt(parent, name, tree.isDirectory(item));
    }

    ItemId duplicate(ItemId id, int parent, byte[] name) throws IOException {
        int item = locator.requireItemBelowRoot(id);
        requireNotIntoItself(parent, item, id);
        return copyIn(paths.checked(item), parent, name);
    }

    ItemId importItem(Path source, int parent) throws IOException {
        Path absolute = source.toAbsolutePath();
        // The source itself may be a link, which is copied as one.
        Path real = Files.isSymbolicLink(absolute)
                ? Objects.requireNonNull(absolute.getParent()).toRealPath().resolve(absolute.getFileName())
                : absolute.toRealPath();
        if (real.startsWith(paths.root())) {
            throw new FileDatabaseException(
                    Problem.IMPORT_SOURCE_INSIDE_DATABASE, source + " is already in the database");
        }
        if (paths.root().startsWith(real)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, source + " holds the database");
        }
        return copyIn(real, parent, PathBytes.of(Objects.requireNonNull(real.getFileName())));
    }

    private ItemId copyIn(Path source, int parent, byte[] name) throws IOException {
        if (InnerDatabases.isStateDirectory(source)) {
            throw new FileDatabaseException(
                    Problem.SOURCE_IS_DATABASE_STATE, source + " holds the IDs of another database");
        }
        Path to = vacantPath(parent, name);
        boolean directory = Files.isDirectory(source, NOFOLLOW_LINKS);
        RawId id = tree.idAt(parent, name, directory);
        IdRecord withdrawal = tree.lost.find(id) != NONE ? IdRecord.lose(id) : IdRecord.remove(id);
        try {
            files.copy(source, to);
        } catch (UnconfirmedException copied) {
            DiskStep.tryUndo(() -> indexCopy(id, parent, directory, to), copied);
            throw copied;
        }
        DiskStep.confirmOrUndo(to + " was created", () -> indexCopy(id, parent, directory, to), () -> {
            files.takeBack(to);
            log.apply(withdrawal);
        });
        return ItemId.of(id);
    }

    private void indexCopy(RawId id, int parent, boolean directory, Path copy) throws IOException {
        log.apply(addition(id, parent, directory, copy));
        if (directory) {
            database.scanAll(tree.find(id), ScanKind.AFTER_COPY);
        }
        log.commit();
    }

    PendingOverwrite beginOverwrite(ItemId id) throws IOException {
        database.state().requireInPlace();
        return files.beginOverwrite(locator.regularFilePath(id));
    }

    /** Puts the content into the file that has the ID now. */
    void commitOverwrite(ItemId id, PendingOverwrite overwrite) throws IOException {
        database.state().requireInPlace();
        Path path = locator.regularFilePath(id);
        // The file gets another inode, by which a scan must know it if it is moved from outside.
        overwrite.commit(
                path, () -> log.recordOverwrite(id.raw(), index.fingerprinter().of(path)));
    }

    Path export(ItemId id, Path directory, ExportMode mode) throws IOException {
        int item = locator.requireItemBelowRoot(id);
        Path from = paths.checked(item);
        Path to = Destinations.forExport(files.disk(), paths.root(), from, directory);
        if (mode == ExportMode.COPY) {
            outside(to, () -> files.copy(from, to));
        } else {
            remove(item, () -> {
                if (!files.tryRename(from, to)) {
                    outside(to, () -> moveByCopy(from, to));
                }
            });
        }
        return to;
    }

    /** Runs work that makes temporaries beside a target outside the root. */
    private void outside(Path target, DiskStep work) throws IOException {
        if (database.isReadOnly()) {
            // A read-only database can keep no note, so each export deletes what an earlier one left.
            files.temporaries().eraseAbandonedBeside(target);
            work.run();
            return;
        }
        try (OutsideWork.Note _ = database.outsideWork().begin(target)) {
            work.run();
        }
    }

    /** Deletes an item. For the root, that closes the database. */
    void delete(ItemId id, boolean force) throws IOException {
        int item = locator.requireItem(id);
        Path path = paths.checked(item);
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            // Emptiness is checked on the disk, which may hold files that the index has not seen.
            if (!force && hasContents(path, item == tree.root)) {
                throw new FileDatabaseException(Problem.DIRECTORY_NOT_EMPTY, id + " is not empty");
            }
            MountPoints.requireNoneWithin(path);
            InnerDatabases.requireNoneWithin(path, database.state().path(), id.toString());
        }
        if (item == tree.root) {
            database.deleteAndClose();
        } else if (!tree.isDirectory(item) && Files.notExists(path, NOFOLLOW_LINKS)) {
            loseMissingFile(item, path);
        } else {
            remove(item, () -> files.delete(path));
        }
    }

    private static boolean hasContents(Path directory, boolean isRoot) throws IOException {
        try (Stream<Path> children = Files.list(directory)) {
            return children.anyMatch(child ->
                    !ReservedNames.isReserved(PathBytes.of(Objects.requireNonNull(child.getFileName())), isRoot));
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    /** Another program may have moved the file rather than deleted it, so its slot is not freed. */
    private void loseMissingFile(int item, Path path) throws IOException {
        int parent = tree.parent(item);
        Fingerprint folder = tree.fingerprint(parent);
        if (folder.isKnown()
                && folder.inode() != index.fingerprintOnDisk(parent).inode()) {
            throw new NoSuchFileException(path.toString(), null, "its folder was replaced, or its disk is not mounted");
        }
        log.apply(IdRecord.lose(tree.id(item)));
        log.commitIfPossible();
    }

    private void remove(int item, DiskStep fromDisk) throws IOException {
        RawId id = tree.id(item);
        if (tree.firstChild(item) != NONE) {
            // What has left the directory since the last scan does not go with it, and must keep its slot.
            database.scanAll(item, ScanKind.BEFORE_REMOVAL);
        }
        try {
            fromDisk.run();
        } catch (UnconfirmedException gone) {
            // A crash may bring the item back, so it is kept as a lost item.
            log.apply(IdRecord.lose(id));
            throw gone;
        }
        log.apply(IdRecord.remove(id));
        log.commitIfPossible();
    }

    private void requireNotIntoItself(int destination, int item, ItemId id) {
        if (tree.isWithin(destination, item)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, id + " cannot go into itself");
        }
    }

    /** The path for a new name in a directory. It is refused if the name is reserved, indexed, or on the disk. */
    private Path vacantPath(int parent, byte[] name) throws IOException {
        if (ReservedNames.isReserved(name, parent == tree.root)) {
            throw new FileDatabaseException(
                    Problem.INVALID_NAME, PathBytes.decode(name) + " is the database's own name");
        }
        Path directory = paths.requireDirectoriesUpToRoot(paths.absolute(parent));
        Path path = directory.resolve(PathBytes.toPath(name));
        if (tree.child(parent, name) != NONE || Files.exists(path, NOFOLLOW_LINKS)) {
            throw Destinations.alreadyExists(path);
        }
        return path;
    }
}
