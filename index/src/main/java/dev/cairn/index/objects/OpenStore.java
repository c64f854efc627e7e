package dev.cairn.index.objects;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.internal.table.PagePool;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Creates the parts of a store, owns them while it is open, and closes them in the right order. Closing frees the tables,
 * so any code that touches one must run through {@link #inside}, which closing waits for.
 */
final class OpenStore implements Closeable {
    final StoreLayout layout;
    final Gate gate;
    final Catalog catalog;
    final ContentFiles files;
    final Committer committer;
    final Compactor compactor;
    final int inlineLimit;
    final boolean sync;

    private final PagePool pool;
    private final DirectoryLock lock;
    private final RecordLog log;

    private OpenStore(IndexDbOptions options, StoreLayout layout, PagePool pool, DirectoryLock lock, RecordLog log) {
        this.layout = layout;
        this.pool = pool;
        this.lock = lock;
        this.log = log;
        this.inlineLimit = options.inlineLimit;
        this.sync = options.sync;
        this.gate = new Gate("the store in " + options.dbPath);
        this.catalog = new Catalog(log, pool, layout.dbPartPower());
        this.files = new ContentFiles(options, layout);
        this.committer = new Committer(catalog, log, new KeyLocks(catalog), files);
        this.compactor = new Compactor(committer, gate, options);
    }

    static OpenStore open(IndexDbOptions options) throws IOException {
        PagePool pool = new PagePool();
        DirectoryLock lock = null;
        RecordLog log = null;
        try {
            lock = StoreLayout.lock(options, options.create);
            StoreLayout layout = StoreLayout.readOrCreate(options);
            log = new RecordLog(StoreLayout.log(options), options.sync, options.segmentBytes);
            OpenStore store = new OpenStore(options, layout, pool, lock, log);
            Replay.run(store.catalog, log);
            if (store.catalog.hasContentFiles() && !ContentFiles.anyExist(options.filePath)) {
                String reason = "the store's content is not here; if it is lost for good, make index.db.dir.00 here";
                throw new NoSuchFileException(options.filePath.toString(), null, reason);
            }
            store.files.prepare(options.filePath);
            return store;
        } catch (IOException | RuntimeException | Error failure) {
            try {
                release(pool, lock, log);
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
    }

    /** Runs an action that the store cannot close under. */
    <R> R inside(ThrowingSupplier<R, IOException> action) throws IOException {
        int ticket = gate.enter();
        try {
            return action.get();
        } finally {
            gate.leave(ticket);
        }
    }

    /** Runs an action that appends to the log, and then starts a compaction if one is due. */
    <R> R change(ThrowingSupplier<R, IOException> action) throws IOException {
        return inside(() -> {
            R result = action.get();
            compactor.afterChange();
            return result;
        });
    }

    Item toItem(ItemHolder holder) {
        ObjectKey key = holder.key();
        Optional<Path> path = holder.kind() == ItemRecord.IN_FILE
                ? Optional.of(files.pathOf(key, holder.timestamp()))
                : Optional.empty();
        return new Item(
                key,
                holder.timestamp(),
                holder.deleted(),
                holder.metadata(),
                holder.metahash(),
                holder.sizeBytes(),
                holder.checksum(),
                path);
    }

    @Nullable
    StoredObject openObject(ObjectKey key) throws IOException {
        ItemHolder holder = new ItemHolder();
        while (inside(() -> catalog.find(key, holder)) && !holder.deleted()) {
            Item item = toItem(holder);
            try {
                FileChannel file =
                        item.path().isPresent() ? FileChannel.open(item.path().get()) : null;
                return new StoredObject(item, file, holder.version().inlineContent());
            } catch (NoSuchFileException gone) {
                // An overwrite changes the table before it removes the file.
                if (inside(() -> catalog.isCurrent(key, holder.location))) {
                    throw gone;
                }
            }
        }
        return null;
    }

    @Override
    public synchronized void close() throws IOException {
        if (!gate.isShut()) {
            gate.shut();
            release(pool, lock, log);
        }
    }

    private static void release(PagePool pool, @Nullable DirectoryLock lock, @Nullable RecordLog log)
            throws IOException {
        try (pool;
                lock) {
            if (log != null) {
                log.close();
            }
        }
    }
}
