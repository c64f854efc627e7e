package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The operations that change the index, under the database's write lock. Each first refuses what it must, then changes the
 * disk, and then the index. A move also announces itself in the log, so that its ID survives a crash in between.
 */
record Organiser(Workspace space) {

    private interface DiskChange {
        void run() throws IOException;
    }

    ItemId create(ItemId id, int parent, boolean directory) throws IOException {
        if (space.tree.find(id) != ItemCells.NONE) {
            throw new FileDatabaseException(Problem.ID_ALREADY_EXISTS, "an item already has the ID " + id);
        }
        Path path = vacantPlace(parent, id.nameBytes());
        change(IdRecord.add(id, space.tree.id(parent), directory), path, () -> {
            if (directory) {
                space.disk.createDirectory(path);
            } else {
                try (DiskFile file = space.disk.create(path)) {
                    file.sync();
                }
            }
            space.transfers.syncParent(path);
        });
        return id;
    }

    ItemId move(ItemId id, int parent, byte[] name) throws IOException {
        int item = space.itemBelowRoot(id);
        if (space.tree.child(parent, name) == item) {
            throw new FileDatabaseException(Problem.IDENTICAL_SOURCE_DESTINATION, id + " is already there");
        }
        requireOutside(parent, item, id);
        Path from = space.pathOnDisk(item);
        Path to = vacantPlace(parent, name);
        ItemId sameSlot = new ItemId(name, id.index());
        ItemId becomes =
                sameSlot.equals(id) || space.tree.find(sameSlot) == ItemCells.NONE ? sameSlot : space.tree.freeId(name);
        IdRecord move = new IdRecord(IdRecord.MOVE, id, becomes, space.tree.id(parent));
        space.log.announce(move);
        change(move, from, () -> space.transfers.move(from, to));
        return becomes;
    }

    ItemId duplicate(ItemId id, int parent, byte[] name) throws IOException {
        int item = space.itemBelowRoot(id);
        requireOutside(parent, item, id);
        return copyIn(space.pathOnDisk(item), parent, name);
    }

    ItemId importItem(Path source, int parent) throws IOException {
        Path absolute = source.toAbsolutePath();
        // The source itself may be a link, which is copied as one.
        Path real = Files.isSymbolicLink(absolute)
                ? Objects.requireNonNull(absolute.getParent()).toRealPath().resolve(absolute.getFileName())
                : absolute.toRealPath();
        if (real.startsWith(space.root())) {
            throw new FileDatabaseException(
                    Problem.IMPORT_SOURCE_INSIDE_DATABASE, source + " is already in the database");
        }
        if (space.root().startsWith(real)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, source + " holds the database");
        }
        return copyIn(real, parent, PathBytes.of(Objects.requireNonNull(real.getFileName())));
    }

    private ItemId copyIn(Path source, int parent, byte[] name) throws IOException {
        Path to = vacantPlace(parent, name);
        ItemId id = space.tree.freeId(name);
        boolean directory = Files.isDirectory(source, NOFOLLOW_LINKS);
        change(IdRecord.add(id, space.tree.id(parent), directory), to, () -> space.transfers.copy(source, to, null));
        if (directory) {
            new Reconciler(space, ScanPolicy.ADD_NEW, false).scan(space.tree.find(id), true);
        }
        return id;
    }

    Path export(ItemId id, Path directory, ExportMode mode) throws IOException {
        Path from = space.pathOnDisk(space.itemBelowRoot(id));
        Path to = resolved(directory).resolve(from.getFileName());
        if (to.startsWith(space.root())) {
            throw new FileDatabaseException(Problem.EXPORT_DESTINATION_INSIDE_DATABASE, to + " is in the database");
        }
        prepareOutside(to);
        if (mode == ExportMode.COPY) {
            space.transfers.copy(from, to, null);
        } else {
            change(IdRecord.remove(id), from, () -> space.transfers.move(from, to));
        }
        return to;
    }

    void migrateDatabase(Path newParent) throws IOException {
        Path to = resolved(newParent).resolve(space.root().getFileName());
        if (to.equals(space.root())) {
            throw new FileDatabaseException(
                    Problem.IDENTICAL_SOURCE_DESTINATION, "the database is already in " + newParent);
        }
        if (to.startsWith(space.root())) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, newParent + " is in the database");
        }
        prepareOutside(to);
        space.relocate(to);
    }

    void delete(ItemId id, boolean force) throws IOException {
        int item = space.item(id);
        Path path = space.pathOnDisk(item);
        // The disk decides, since it may hold what the index has not seen.
        if (!force && Files.isDirectory(path, NOFOLLOW_LINKS) && hasContents(path, item)) {
            throw new FileDatabaseException(Problem.DIRECTORY_NOT_EMPTY, id + " is not empty");
        }
        if (item == space.tree.root) {
            space.destroy();
        } else {
            change(IdRecord.remove(id), path, () -> space.transfers.delete(path));
        }
    }

    private boolean hasContents(Path path, int directory) throws IOException {
        try (Stream<Path> children = Files.list(path)) {
            return children.anyMatch(
                    child -> !space.isReserved(directory, PathBytes.of(Objects.requireNonNull(child.getFileName()))));
        }
    }

    /**
     * Changes the disk and then the index. If the disk's part fails after it has taken effect, the tree follows it, and the
     * log is left for the next opening to settle.
     *
     * @param witness a path that the change makes appear or vanish
     */
    private void change(IdRecord record, Path witness, DiskChange change) throws IOException {
        space.vacate(witness);
        boolean existed = Files.exists(witness, NOFOLLOW_LINKS);
        try {
            change.run();
        } catch (IOException failure) {
            if (Files.exists(witness, NOFOLLOW_LINKS) != existed) {
                record.applyTo(space.tree);
                space.log.fallOutOfStep(failure);
            }
            throw failure;
        }
        space.log.apply(record);
        space.log.commit();
    }

    private void requireOutside(int destination, int item, ItemId id) {
        if (space.tree.isWithin(destination, item)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, id + " cannot go into itself");
        }
    }

    private Path vacantPlace(int parent, byte[] name) throws IOException {
        if (space.isReserved(parent, name)) {
            throw new FileDatabaseException(
                    Problem.INVALID_NAME, PathBytes.decode(name) + " is the database's own name");
        }
        Path path = space.directoryOnDisk(parent).resolve(PathBytes.toPath(name));
        if (space.tree.child(parent, name) != ItemCells.NONE || Files.exists(path, NOFOLLOW_LINKS)) {
            throw taken(path);
        }
        return path;
    }

    private void prepareOutside(Path destination) throws IOException {
        if (Files.exists(destination, NOFOLLOW_LINKS)) {
            throw taken(destination);
        }
        space.disk.createDirectories(Objects.requireNonNull(destination.getParent()));
    }

    private static FileDatabaseException taken(Path path) {
        return new FileDatabaseException(Problem.ID_ALREADY_EXISTS, path + " already exists");
    }

    /** Where a directory is or would be, with every link on the way resolved. */
    private static Path resolved(Path directory) throws IOException {
        Path absolute = directory.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent == null || Files.exists(absolute)) {
            return absolute.toRealPath();
        }
        Path candidate = resolved(parent).resolve(absolute.getFileName()).normalize();
        return Files.exists(candidate) ? candidate.toRealPath() : candidate;
    }
}
