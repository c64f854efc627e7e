package dev.cairn.index.files;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.Uninterruptibly;
import dev.cairn.index.internal.store.StoreDirectory;
import dev.cairn.index.internal.store.StoreOwner;
import dev.cairn.index.internal.table.PagePool;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Owns what an open database holds (the index's memory, the log and the directory lock), and releases it on closing.
 * {@link DatabaseOpener} makes one. The read-write lock of {@link FileDatabase} guards it and all of its parts.
 */
final class OpenDatabase implements Closeable {
    final Disk disk;
    final Temporaries temporaries;
    final DurableFiles files;
    final ItemTree tree;
    final IdLog log;
    final ItemLocator locator;
    final OverwriteRegistry overwrites = new OverwriteRegistry();
    final Fingerprinter fingerprinter;

    /** See {@link IdLogFormat#readUpgradeTime}. */
    long upgradedEpochNanos;

    private final PagePool pool = new PagePool();

    /** Null if the database is read-only. */
    private @Nullable StoreDirectory state;

    private boolean closed;

    /** Starts with an empty index, and does not touch the disk. */
    OpenDatabase(Disk disk, Path root, Fingerprinter fingerprinter) {
        this.fingerprinter = fingerprinter;
        this.disk = disk;
        this.temporaries = new Temporaries(disk);
        this.files = new DurableFiles(disk, temporaries);
        this.tree = new ItemTree(pool);
        this.log = new IdLog(tree);
        this.locator = new ItemLocator(tree, root);
    }

    /** Locks the state directory of a root, and creates it if need be. The caller closes it. */
    StoreDirectory lockStateOf(Path root) throws IOException {
        Path path = root.resolve(ReservedNames.STATE_DIRECTORY);
        StoreOwner owner = StoreOwner.ofWritersTo(root, path);
        owner.disk(disk).createDirectories(path);
        StoreDirectory locked = StoreDirectory.lock(root, path, disk, owner);
        owner.handOverAllIn(path);
        return locked;
    }

    /** Takes a root, and its locked state directory. A caller that replaces an earlier lock must release that one. */
    void settleIn(Path root, StoreDirectory locked) {
        locator.setRoot(root);
        state = locked;
    }

    boolean isReadOnly() {
        return state == null;
    }

    /** Throws {@link IllegalStateException} if the database is read-only. */
    StoreDirectory state() {
        if (state == null) {
            throw new IllegalStateException("the database in " + locator.root() + " was opened read-only");
        }
        return state;
    }

    IdLogFormat format() {
        return new IdLogFormat(state == null ? disk : state.disk(), locator.stateDirectory());
    }

    /** Deletes what a scan has met if it is a temporary that nobody needs, unless the database is read-only. */
    void tidy(Path reserved) {
        if (!isReadOnly() && temporaries.isUnneeded(reserved)) {
            temporaries.erase(reserved);
        }
    }

    /** Takes the fingerprints of an item and all below it anew, after they have been copied to another file system. */
    void refreshFingerprints(int top) {
        fingerprinter.forgetMounts();
        for (int item = top; item != ItemCells.NONE; item = tree.next(item, top)) {
            refreshFingerprint(item, fingerprinter.of(locator.absolutePath(item)));
        }
    }

    /** Logs an item's fingerprint, if it is known and has changed. */
    void refreshFingerprint(int item, Fingerprint now) {
        if (now.isKnown() && !now.equals(tree.fingerprint(item))) {
            log.apply(IdRecord.setFingerprint(tree.id(item), now));
        }
    }

    /** Opens the log where the root is now. If that fails, the database takes no more changes. */
    void reopenLog() {
        try {
            log.reopen(format().log());
        } catch (IOException failure) {
            log.stopWriting(failure);
        }
    }

    /** Deletes the root with all that it holds, and closes the database. If the root stays, the database stays open. */
    void deleteAndClose() throws IOException {
        boolean logged = log.isOpen();
        overwrites.unlinkTemporariesBelow(locator.root());
        Uninterruptibly.call(() -> {
            try {
                log.close();
                files.delete(locator.root());
            } catch (UnconfirmedChangeException deleted) {
                close();
                throw deleted;
            } catch (IOException failure) {
                if (logged) {
                    reopenLog();
                }
                throw failure;
            }
            close();
            return null;
        });
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the database in " + locator.root() + " is closed");
        }
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try (pool;
                    StoreDirectory _ = state;
                    log) {
                if (log.isOpen() && !log.isUpToDate()) {
                    log.commitIfPossible();
                }
                overwrites.unlinkTemporariesBelow(locator.root());
            }
        }
    }
}
