package dev.cairn.index.files.internal.lifecycle;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.files.internal.fileops.DiskStep;
import dev.cairn.index.files.internal.fileops.DurableFiles;
import dev.cairn.index.files.internal.fileops.OutsideWork;
import dev.cairn.index.files.internal.idlog.IdLog;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.rescan.Rescanner;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.index.internal.table.PagePool;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Puts the parts of a database together, and releases what they hold on closing: the index's memory, the log and the
 * directory's lock. The caller's read-write lock guards this object and all of its parts.
 */
public final class OpenDatabase implements Closeable {
    private final PagePool pool = new PagePool();
    private final ItemIndex index;
    private final DurableFiles files;
    private final DatabaseHome home;
    private final Rescanner rescanner;
    private final OutsideWork outsideWork;
    private boolean closed;

    /** Starts with an empty index, and does not touch the disk until {@link #open}. */
    public OpenDatabase(Disk disk, Path root, Fingerprinter fingerprinter) {
        index = ItemIndex.empty(pool, root, fingerprinter);
        files = new DurableFiles(disk);
        home = new DatabaseHome(disk, index.paths());
        rescanner = new Rescanner(index, this::tidy);
        outsideWork = new OutsideWork(files, fingerprinter, home::state);
    }

    /** Fills the index, and returns what was found on the way. If this fails, it has closed the database. */
    public OpeningScan open(OpeningOptions options) throws IOException {
        OpeningScan scan = new OpeningScan(rescanner, index.tree().root, options);
        DiskStep.cleanUpOnFailure(() -> new DatabaseOpener(index, files, home, scan).open(outsideWork), this::close);
        return scan;
    }

    private void tidy(Path reserved) {
        if (!home.isReadOnly()) {
            files.temporaries().eraseIfUnneeded(reserved);
        }
    }

    public ItemIndex index() {
        return index;
    }

    public DurableFiles files() {
        return files;
    }

    public DatabaseHome home() {
        return home;
    }

    public Rescanner rescanner() {
        return rescanner;
    }

    public OutsideWork outsideWork() {
        return outsideWork;
    }

    /** Moves the root to a free path outside it. If the root stays, the database goes on there. */
    public void moveTo(Path destination) throws IOException {
        new DatabaseMigration(index, files, home, outsideWork, destination).run();
    }

    /** Deletes the root with all that it holds, and closes the database. If the root stays, the database stays open. */
    public void deleteAndClose() throws IOException {
        IdLog log = index.log();
        boolean logged = log.isOpen();
        DiskStep delete = () -> {
            log.close();
            files.delete(index.paths().root());
        };
        DiskStep goOn = () -> {
            if (logged) {
                log.reopenOrStop(home.format().log());
            }
        };
        DiskStep.uninterruptibly(() -> DiskStep.followUp(delete, this::close, goOn));
    }

    public void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the database in " + index.paths().root() + " is closed");
        }
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try (pool;
                    home;
                    IdLog log = index.log()) {
                if (log.isOpen() && !log.isUpToDate()) {
                    log.commitIfPossible();
                }
                files.unlinkOverwritesBelow(index.paths().root());
            }
        }
    }
}
