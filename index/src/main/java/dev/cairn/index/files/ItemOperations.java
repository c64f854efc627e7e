package dev.cairn.index.files;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.files.internal.fileops.DiskStep;
import dev.cairn.index.files.internal.fileops.DurableFiles;
import dev.cairn.index.files.internal.fileops.InnerDatabases;
import dev.cairn.index.files.internal.fileops.MoveByCopy;
import dev.cairn.index.files.internal.fileops.PendingOverwrite;
import dev.cairn.index.files.internal.fileops.UnconfirmedException;
import dev.cairn.index.files.internal.idlog.IdLog;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.lifecycle.DatabaseHome;
import dev.cairn.index.files.internal.rescan.Rescanner;
import dev.cairn.index.files.internal.rescan.ScanKind;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * The operations that create, move, copy and overwrite items. The order is always: check the arguments, change the
 * disk, change the index. Overwrites run under the database's read lock, and the others under its write lock.
 *
 * <p>Something new is deleted again if its ID cannot be logged. A move is announced in the log beforehand, so it stands
 * even if the log cannot take its last record.
 */
final class ItemOperations {
    private final ItemIndex index;
    private final ItemTree tree;
    private final IdLog log;
    private final ItemLocator locator;
    private final DurableFiles files;
    private final Rescanner rescanner;
    private final DatabaseHome home;

    ItemOperations(ItemIndex index, ItemLocator locator, DurableFiles files, Rescanner rescanner, DatabaseHome home) {
        this.index = index;
        this.tree = index.tree();
        this.log = index.log();
        this.locator = locator;
        this.files = files;
        this.rescanner = rescanner;
        this.home = home;
    }

    /** Creates an item with the ID that the caller chose. */
    ItemId create(RawId id, int parent, boolean directory) throws IOException {
        if (tree.find(id) != NONE) {
            throw new FileDatabaseException(Problem.ID_ALREADY_EXISTS, "an item already has the ID " + id);
        }
        Path path = vacantPath(parent, id.name());
        // If a lost item's ID is claimed for another place, that item is forgotten first, so that what was lost from
        // inside it is not expected in the new one.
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
        Path from = index.paths().checked(item);
        Path to = vacantPath(parent, name);
        IdRecord move = IdRecord.move(id.raw(), idAfterMove(item, parent, name), tree.id(parent));
        log.commitThenApply(List.of(move.asAnnouncement()));
        boolean renamed;
        try {
            renamed = files.tryRename(from, to);
            if (!renamed) {
                MoveByCopy.move(files, from, to, home.state().path());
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

    private RawId idAfterMove(int item, int parent, byte[] name) {
        RawId sameSlot = new RawId(name, tree.slot(item));
        int holder = tree.findPresentOrLost(sameSlot);
        return holder == NONE || holder == item ? sameSlot : tree.idAt(parent, name, tree.isDirectory(item));
    }

    ItemId duplicate(ItemId id, int parent, byte[] name) throws IOException {
        int item = locator.requireItemBelowRoot(id);
        requireNotIntoItself(parent, item, id);
        return copyIn(index.paths().checked(item), parent, name);
    }

    ItemId importItem(Path source, int parent) throws IOException {
        Path absolute = source.toAbsolutePath();
        // The source itself may be a link, which is copied as one.
        Path real = Files.isSymbolicLink(absolute)
                ? Objects.requireNonNull(absolute.getParent()).toRealPath().resolve(absolute.getFileName())
                : absolute.toRealPath();
        if (real.startsWith(index.paths().root())) {
            throw new FileDatabaseException(
                    Problem.IMPORT_SOURCE_INSIDE_DATABASE, source + " is already in the database");
        }
        if (index.paths().root().startsWith(real)) {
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
            rescanner.scanAll(tree.find(id), ScanKind.AFTER_COPY);
        }
        log.commit();
    }

    PendingOverwrite beginOverwrite(ItemId id) throws IOException {
        home.state().requireInPlace();
        return files.beginOverwrite(locator.regularFilePath(id));
    }

    /** Puts the content into the file that has the ID now. */
    void commitOverwrite(ItemId id, PendingOverwrite overwrite) throws IOException {
        home.state().requireInPlace();
        Path path = locator.regularFilePath(id);
        // The file gets another inode, by which a scan must know it if it is moved from outside.
        overwrite.commit(
                path, () -> log.recordOverwrite(id.raw(), index.fingerprinter().of(path)));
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
        Path directory = index.paths().requireDirectoriesUpToRoot(index.paths().absolute(parent));
        Path path = directory.resolve(PathBytes.toPath(name));
        if (tree.child(parent, name) != NONE || Files.exists(path, NOFOLLOW_LINKS)) {
            throw Destinations.alreadyExists(path);
        }
        return path;
    }
}
