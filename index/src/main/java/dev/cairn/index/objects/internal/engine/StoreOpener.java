package dev.cairn.index.objects.internal.engine;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogView;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.store.StoreDirectory;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.Replay;
import dev.cairn.index.objects.internal.checkpoint.Checkpoint;
import dev.cairn.index.objects.internal.checkpoint.PartLoader;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Opens a store for writing or as a view, and gives back all that it took if that fails. */
public final class StoreOpener {
    /** Read-ahead stays on for a log of up to this size, where it costs less than the native call that turns it off. */
    private static final int MAX_READ_AHEAD_BYTES = 256 * 1024;

    private final StoreSettings settings;
    private final PagePool pool = new PagePool();
    private @Nullable StoreDirectory directory;
    private @Nullable MappedLog log;
    private @Nullable Checkpoint checkpoint;

    private StoreOpener(StoreSettings settings) {
        this.settings = settings;
    }

    public static OpenStore openForWriting(StoreSettings settings) throws IOException {
        StoreOpener opener = new StoreOpener(settings);
        return opener.releasingOnFailure(opener::writable);
    }

    public static OpenStore openView(StoreSettings settings) throws IOException {
        StoreLayout.requireStore(settings);
        OpenStore store = openView(settings, StoreLayout.read(settings), settings.logFiles(settings.disk()));
        try {
            requireContent(store);
            return store;
        } catch (IOException failure) {
            store.close();
            throw failure;
        }
    }

    /** A view of a log that need not be in its usual place, and whose content need not be there. */
    static OpenStore openView(StoreSettings settings, StoreLayout layout, LogFiles logFiles) throws IOException {
        return LogView.open(logFiles, log -> {
            StoreOpener opener = new StoreOpener(settings);
            OpenStore store = opener.releasingOnFailure(() -> opener.recover(layout, logFiles, log));
            // Until the replay has succeeded, LogView.open closes the log.
            opener.log = log;
            return store;
        });
    }

    private OpenStore writable() throws IOException {
        StoreDirectory home = StoreLayout.lock(settings, settings.create());
        directory = home;
        Disk disk = home.disk();
        StoreLayout layout = Files.exists(settings.optionsFile())
                ? StoreLayout.read(settings)
                : StoreLayout.create(settings, disk, ContentFiles.anyExist(settings.filePath()));
        LogFiles logFiles = settings.logFiles(disk);
        RecordLog records = new RecordLog(logFiles, settings.sync(), settings.segmentBytes());
        log = records;
        OpenStore store = recover(layout, logFiles, records);
        requireContent(store);
        // A killed process may have renamed the options or a salvaged log into place, and not synced that.
        disk.syncDirectory(settings.dbPath());
        store.files.prepare(settings.filePath());
        layout.keepCopy(settings, disk);
        home.anchor(settings.filePath());
        records.anchorTo(home);
        store.writer().start();
        return store;
    }

    /** Builds the catalog, from as much of the log as no checkpoint covers. */
    private OpenStore recover(StoreLayout layout, LogFiles logFiles, MappedLog records) throws IOException {
        Instant openedAt = Instant.now();
        checkpoint = Checkpoint.open(logFiles, records, layout.partCount());
        long seed = checkpoint == null ? ThreadLocalRandom.current().nextLong() : checkpoint.seed();
        Catalog catalog = new Catalog(records, pool, layout, seed);
        if (checkpoint == null) {
            Replay.intoAll(catalog);
        } else {
            PartLoader.attach(catalog, checkpoint);
        }
        if (records.sizeBytes() > MAX_READ_AHEAD_BYTES) {
            records.turnOffReadAhead();
        }
        return new OpenStore(settings, logFiles, catalog, checkpoint, openedAt, this::release);
    }

    private static void requireContent(OpenStore store) throws IOException {
        Path filePath = store.settings.filePath();
        store.files.requireOwn(filePath);
        if (!ContentFiles.anyExist(filePath) && store.catalog.counts().files() > 0) {
            String reason =
                    "the store's content is not here; mount its disk, or if the store has another filePath, make"
                            + " this a link to that; only if the content is lost for good, make index.db.dir.00 here";
            throw new NoSuchFileException(filePath.toString(), null, reason);
        }
    }

    private OpenStore releasingOnFailure(ThrowingSupplier<OpenStore, IOException> opening) throws IOException {
        try {
            return opening.get();
        } catch (IOException | RuntimeException | Error failure) {
            try (Closeable _ = this::release) {
                throw failure;
            }
        }
    }

    private void release() throws IOException {
        try (pool;
                StoreDirectory _ = directory;
                Checkpoint _ = checkpoint) {
            if (log != null) {
                log.close();
            }
        }
    }
}
