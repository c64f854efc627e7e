package dev.cairn.index.objects.internal.engine;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogView;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.log.ReplayStart;
import dev.cairn.index.internal.store.StoreDirectory;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.Replay;
import dev.cairn.index.objects.internal.checkpoint.Checkpoint;
import dev.cairn.index.objects.internal.checkpoint.PartLoader;
import dev.cairn.index.objects.internal.checkpoint.TailReader;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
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
        try {
            return opener.writable();
        } catch (IOException | RuntimeException | Error failure) {
            opener.releaseAfter(failure);
            throw failure;
        }
    }

    public static OpenStore openView(StoreSettings settings) throws IOException {
        StoreLayout.requireStore(settings);
        OpenStore store = openView(settings, StoreLayout.read(settings), settings.logFiles(settings.disk()));
        try {
            requireContent(store.catalog, store.files, settings);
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
            try {
                return opener.view(layout, logFiles, log);
            } catch (IOException | RuntimeException | Error failure) {
                opener.releaseAfter(failure);
                throw failure;
            }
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
        StoreParts parts = recover(layout, logFiles, records, records::recover);
        requireContent(parts.catalog(), parts.files(), settings);
        // A killed process may have renamed the options or a salvaged log into place, and not synced that.
        disk.syncDirectory(settings.dbPath());
        parts.files().prepare(settings.filePath());
        layout.keepCopy(settings, disk);
        home.anchor(settings.filePath());
        records.anchorTo(home);
        StoreWriter writer = new StoreWriter(parts, records);
        writer.start();
        return new OpenStore(parts, writer, null, this::release);
    }

    private OpenStore view(StoreLayout layout, LogFiles logFiles, LogView records) throws IOException {
        Instant openedAt = Instant.now();
        StoreParts parts = recover(layout, logFiles, records, records::replayFrom);
        // Until the replay has succeeded, LogView.open closes the log.
        log = records;
        return new OpenStore(parts, null, new StoreView(parts, logFiles, records, openedAt), this::release);
    }

    /** Builds the catalog, from as much of the log as no checkpoint covers. */
    private StoreParts recover(StoreLayout layout, LogFiles logFiles, MappedLog records, TailReader.Source source)
            throws IOException {
        checkpoint = Checkpoint.open(logFiles, records, layout.partCount());
        long seed = checkpoint == null ? ThreadLocalRandom.current().nextLong() : checkpoint.seed();
        Catalog catalog = new Catalog(records, pool, layout, seed);
        if (checkpoint == null) {
            Replay.intoAll(catalog, visitor -> source.replay(ReplayStart.WHOLE_LOG, visitor));
        } else {
            PartLoader.attach(catalog, checkpoint, source);
        }
        if (records.sizeBytes() > MAX_READ_AHEAD_BYTES) {
            records.turnOffReadAhead();
        }
        Gate gate = new Gate("the store in " + settings.dbPath());
        return new StoreParts(settings, gate, catalog, new ContentFiles(settings, layout, logFiles.disk()), checkpoint);
    }

    private static void requireContent(Catalog catalog, ContentFiles files, StoreSettings settings) throws IOException {
        files.requireOwn(settings.filePath());
        if (!ContentFiles.anyExist(settings.filePath()) && catalog.counts().files() > 0) {
            String reason =
                    "the store's content is not here; mount its disk, or if the store has another filePath, make"
                            + " this a link to that; only if the content is lost for good, make index.db.dir.00 here";
            throw new NoSuchFileException(settings.filePath().toString(), null, reason);
        }
    }

    private void releaseAfter(Throwable failure) {
        try {
            release();
        } catch (IOException alsoFailed) {
            failure.addSuppressed(alsoFailed);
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
