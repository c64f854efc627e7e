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
import dev.cairn.index.files.internal.fileops.UnconfirmedException;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.lifecycle.DatabaseHome;
import dev.cairn.index.files.internal.rescan.Rescanner;
import dev.cairn.index.files.internal.rescan.ScanKind;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The operations that delete and export items, under the database's write lock. A removal stands even if the log cannot
 * take its record, because the next opening would see it on the disk.
 */
record RemovalOperations(
        ItemIndex index,
        ItemLocator locator,
        DurableFiles files,
        Rescanner rescanner,
        DatabaseHome home,
        OutsideWork outsideWork) {

    Path export(ItemId id, Path directory, ExportMode mode) throws IOException {
        int item = locator.requireItemBelowRoot(id);
        Path from = index.paths().checked(item);
        Path to = Destinations.forExport(files.disk(), index.paths().root(), from, directory);
        if (mode == ExportMode.COPY) {
            outside(to, () -> files.copy(from, to));
        } else {
            remove(item, () -> {
                if (!files.tryRename(from, to)) {
                    outside(
                            to,
                            () -> MoveByCopy.move(files, from, to, home.state().path()));
                }
            });
        }
        return to;
    }

    /** Runs work that makes temporaries beside a target outside the root. */
    private void outside(Path target, DiskStep work) throws IOException {
        if (home.isReadOnly()) {
            // A read-only database can keep no note, so each export deletes what an earlier one left.
            files.temporaries().eraseAbandonedBeside(target);
            work.run();
            return;
        }
        try (OutsideWork.Note _ = outsideWork.begin(target)) {
            work.run();
        }
    }

    /** Deletes an item other than the root. */
    void delete(ItemId id, boolean force) throws IOException {
        Path path = requireDeletable(id, force);
        int item = locator.requireItem(id);
        if (!index.tree().isDirectory(item) && Files.notExists(path, NOFOLLOW_LINKS)) {
            loseMissingFile(item, path);
        } else {
            remove(item, () -> files.delete(path));
        }
    }

    /** Checks that nothing forbids the deletion of an item or of the root, and returns its path. */
    Path requireDeletable(ItemId id, boolean force) throws IOException {
        int item = locator.requireItem(id);
        Path path = index.paths().checked(item);
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            // Emptiness is checked on the disk, which may hold files that the index has not seen.
            if (!force && hasContents(path, item == index.tree().root)) {
                throw new FileDatabaseException(Problem.DIRECTORY_NOT_EMPTY, id + " is not empty");
            }
            MountPoints.requireNoneWithin(path);
            InnerDatabases.requireNoneWithin(path, home.state().path(), id.toString());
        }
        return path;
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
        int parent = index.tree().parent(item);
        Fingerprint folder = index.tree().fingerprint(parent);
        if (folder.isKnown()
                && folder.inode() != index.fingerprintOnDisk(parent).inode()) {
            throw new NoSuchFileException(path.toString(), null, "its folder was replaced, or its disk is not mounted");
        }
        index.log().apply(IdRecord.lose(index.tree().id(item)));
        index.log().commitIfPossible();
    }

    private void remove(int item, DiskStep fromDisk) throws IOException {
        RawId id = index.tree().id(item);
        if (index.tree().firstChild(item) != NONE) {
            // What has left the directory since the last scan does not go with it, and must keep its slot.
            rescanner.scanAll(item, ScanKind.BEFORE_REMOVAL);
        }
        try {
            fromDisk.run();
        } catch (UnconfirmedException gone) {
            // A crash may bring the item back, so it is kept as a lost item.
            index.log().apply(IdRecord.lose(id));
            throw gone;
        }
        index.log().apply(IdRecord.remove(id));
        index.log().commitIfPossible();
    }
}
