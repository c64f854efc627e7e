package dev.cairn.index.files.internal.lifecycle;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.files.internal.fileops.DiskStep;
import dev.cairn.index.files.internal.fileops.DurableFiles;
import dev.cairn.index.files.internal.fileops.OutsideWork;
import dev.cairn.index.files.internal.idlog.IdLog;
import dev.cairn.index.files.internal.idlog.IdLogFormat;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.rescan.ChangeListener;
import dev.cairn.index.files.internal.rescan.ChangeScan;
import dev.cairn.index.files.internal.rescan.ScanKind;
import dev.cairn.index.files.internal.rescan.ScanSummary;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.index.files.internal.tree.ReservedNames;
import dev.cairn.index.internal.store.StoreDirectory;
import dev.cairn.index.internal.store.StoreOwner;
import dev.cairn.index.internal.table.PagePool;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The parts of an open database. It owns the index's memory, the log and the lock. The caller's lock guards it all. */
public final class OpenDatabase implements Closeable {
    private final PagePool pool = new PagePool();
    private final ItemIndex index;
    private final DurableFiles files;
    private final OutsideWork outsideWork;

    /** The locked state directory, or null if the database is read-only. */
    private @Nullable StoreDirectory state;

    private boolean closed;

    /** Starts with an empty index, which {@link DatabaseOpener} fills. */
    public OpenDatabase(Disk disk, Path root, Fingerprinter fingerprinter) {
        index = ItemIndex.empty(pool, root, fingerprinter);
        files = new DurableFiles(disk);
        outsideWork = new OutsideWork(files, fingerprinter, this::state);
    }

    public ItemIndex index() {
        return index;
    }

    public DurableFiles files() {
        return files;
    }

    public OutsideWork outsideWork() {
        return outsideWork;
    }

    /** Locks the state directory of a root, and creates it if need be. The caller closes it. */
    StoreDirectory lockStateOf(Path root) throws IOException {
        Path path = root.resolve(ReservedNames.STATE_DIRECTORY);
        StoreOwner owner = StoreOwner.ofWritersTo(root, path);
        owner.disk(files.disk()).createDirectories(path);
        StoreDirectory locked = StoreDirectory.lock(root, path, files.disk(), owner);
        // A copy made of hard links has the same lock file, so only the directory tells it from the original.
        DiskStep.cleanUpOnFailure(() -> locked.anchor(path), locked::close);
        owner.handOverAllIn(path);
        return locked;
    }

    /** Takes a root, and its locked state directory. A caller that replaces an earlier lock must release that one. */
    void settleIn(Path root, StoreDirectory locked) {
        index.paths().setRoot(root);
        state = locked;
    }

    public boolean isReadOnly() {
        return state == null;
    }

    /** Throws {@link IllegalStateException} if the database is read-only. */
    public StoreDirectory state() {
        if (state == null) {
            throw new IllegalStateException("the database in " + index.paths().root() + " was opened read-only");
        }
        return state;
    }

    IdLogFormat format() {
        return new IdLogFormat(
                state == null ? files.disk() : state.disk(),
                index.paths().root().resolve(ReservedNames.STATE_DIRECTORY));
    }

    /** Scans all that is below a directory, and lists no changes. */
    public ScanSummary scanAll(int top, ScanKind kind) throws IOException {
        return scan(top, true, kind, ChangeListener.IGNORE);
    }

    /** Scans a directory for changes from outside. The caller commits the log. If this throws, it changed nothing. */
    public ScanSummary scan(int top, boolean recursive, ScanKind kind, ChangeListener listener) throws IOException {
        return new ChangeScan(index, this::tidy, top, recursive, kind).run(listener);
    }

    private void tidy(Path reserved) {
        if (!isReadOnly()) {
            files.temporaries().eraseIfUnneeded(reserved);
        }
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
                log.reopenOrStop(format().log());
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
                    StoreDirectory _ = state;
                    IdLog log = index.log()) {
                if (log.isOpen() && !log.isUpToDate()) {
                    log.commitIfPossible();
                }
                files.unlinkOverwritesBelow(index.paths().root());
            }
        }
    }
}
