package dev.cairn.index.objects.internal.engine;

import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogView;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.ItemCursor;
import dev.cairn.index.objects.internal.catalog.PartitionDigests;
import dev.cairn.index.objects.internal.checkpoint.Checkpoint;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.health.Health;
import dev.cairn.index.objects.internal.health.HealthNote;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import dev.cairn.index.objects.internal.upkeep.Scrubber;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Owns the parts of an open store. Closing frees the tables, so code that touches one must be inside the gate. */
public final class OpenStore implements Closeable {
    public final StoreSettings settings;
    public final StoreLayout layout;
    public final Gate gate;
    public final Catalog catalog;
    public final Scrubber scrubber;
    public final ContentFiles files;

    /** Null in a writable store. */
    public final @Nullable StoreView view;

    /** The checkpoint that the store was opened from, if any. */
    final @Nullable Checkpoint checkpoint;

    private final @Nullable StoreWriter writer;
    private final Closeable resources;

    OpenStore(
            StoreSettings settings,
            LogFiles logFiles,
            Catalog catalog,
            @Nullable Checkpoint checkpoint,
            Instant openedAt,
            Closeable resources)
            throws IOException {
        this.settings = settings;
        this.gate = new Gate("the store in " + settings.dbPath());
        this.catalog = catalog;
        this.layout = catalog.layout;
        this.files = new ContentFiles(settings, layout, logFiles.disk());
        this.checkpoint = checkpoint;
        this.scrubber = new Scrubber(
                catalog, gate, checkpoint == null ? 0 : checkpoint.start().from());
        this.writer = catalog.log instanceof RecordLog log
                ? new StoreWriter(settings, log, catalog, files, gate, checkpoint)
                : null;
        this.view = catalog.log instanceof LogView log
                ? new StoreView(logFiles, log, catalog, files, gate, openedAt)
                : null;
        this.resources = resources;
    }

    /** Throws {@link IllegalStateException} if the store is read-only. */
    public StoreWriter writer() {
        if (writer == null) {
            throw new IllegalStateException("the store in " + settings.dbPath() + " was opened read-only");
        }
        return writer;
    }

    public ItemCursor items(KeyRange range) {
        return new ItemCursor(catalog, gate, range, () -> {});
    }

    /** A cursor over all items, for a caller that is likely to go to the end. */
    public ItemCursor allItems() {
        return new ItemCursor(catalog, gate, KeyRange.ALL, scrubber::catchUp);
    }

    /** Throws {@link IllegalArgumentException} if a ring with so many bits has no such partition. */
    public PartitionDigests digests(long partition, int ringPartPower) {
        return new PartitionDigests(catalog, gate, partition, ringPartPower);
    }

    public Path segmentOf(ItemBuffer item) {
        Path segment = catalog.log.segmentFile(Frame.segmentOf(item.location()));
        return settings.logDirectory().resolve(segment.getFileName());
    }

    /** The same as {@link Catalog#locate}, for a caller that is not inside the gate. */
    public boolean locate(Key key, ItemBuffer into) throws IOException {
        return gate.inside(() -> catalog.locate(key, into));
    }

    /** The same as {@link Catalog#lookup}, for a caller that is not inside the gate. It allocates nothing. */
    public boolean lookup(long high, long low, int shard, ItemBuffer into) throws IOException {
        int ticket = gate.enter();
        try {
            return catalog.lookup(high, low, shard, into);
        } finally {
            gate.leave(ticket);
        }
    }

    /** A view has what the last writer reported, and whatever more damage it has found itself. */
    public Health health() throws IOException {
        gate.requireOpen();
        return writer != null
                ? writer.health()
                : catalog.damage.addTo(HealthNote.read(files.disk, settings.dbPath()), catalog.log.firstSegment());
    }

    @Override
    public synchronized void close() throws IOException {
        if (!gate.isShut()) {
            gate.shut();
            try (resources) {
                if (writer != null) {
                    writer.finish();
                }
            }
        }
    }
}
