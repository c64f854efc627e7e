package dev.cairn.index.objects;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.table.Gate;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Owns the parts of a store while it is open, and closes them in the right order. Closing frees the tables, so any code
 * that touches one must run through {@link #inside}, which closing waits for.
 */
final class OpenStore implements Closeable {
    final StoreSettings settings;
    final StoreLayout layout;
    final Gate gate;
    final MappedLog log;
    final Catalog catalog;
    final Scrubber scrubber;
    final ContentFiles files;

    /** Null in a writable store. */
    final @Nullable StoreView view;

    private final @Nullable StoreWriter writer;
    private final Closeable resources;

    /** What a writable store and a read-only one both have. */
    record Parts(
            StoreSettings settings,
            StoreLayout layout,
            Gate gate,
            MappedLog log,
            Catalog catalog,
            ContentFiles files) {}

    OpenStore(Parts parts, @Nullable StoreWriter writer, @Nullable StoreView view, Closeable resources) {
        assert (writer == null) != (view == null) : "a store is either writable or a view";
        this.settings = parts.settings;
        this.layout = parts.layout;
        this.gate = parts.gate;
        this.log = parts.log;
        this.catalog = parts.catalog;
        this.files = parts.files;
        this.scrubber = new Scrubber(log, catalog, gate);
        this.writer = writer;
        this.view = view;
        this.resources = resources;
    }

    /** Throws {@link IllegalStateException} if the store is read-only. */
    StoreWriter writer() {
        if (writer == null) {
            throw new IllegalStateException("the store in " + settings.dbPath() + " was opened read-only");
        }
        return writer;
    }

    /** Runs an action that the store cannot close under. */
    <R> R inside(ThrowingSupplier<R, IOException> action) throws IOException {
        return gate.inside(action);
    }

    /** The ring partitions that have an item in one part of the catalog, in order. */
    long[] occupiedPartitions(int part) throws IOException {
        long[] partitions = inside(() -> catalog.part(part).occupiedPartitions());
        Arrays.sort(partitions);
        return partitions;
    }

    /** The file that has an item's record. */
    Path segmentOf(ItemBuffer item) {
        return settings.logDirectory()
                .resolve(log.segmentFile(Frame.segmentOf(item.location())).getFileName());
    }

    /** The same as {@link Catalog#locate}, for a caller that is not inside the gate. */
    boolean locate(Key key, ItemBuffer into) throws IOException {
        return inside(() -> catalog.locate(key, into));
    }

    /** The same as {@link Catalog#lookup}, for a caller that is not inside the gate. It allocates nothing. */
    boolean lookup(long high, long low, int shard, ItemBuffer into) throws IOException {
        int ticket = gate.enter();
        try {
            return catalog.lookup(high, low, shard, into);
        } finally {
            gate.leave(ticket);
        }
    }

    /** A view has what the last writer reported, and whatever more damage it has found itself. */
    Health health() throws IOException {
        gate.requireOpen();
        return writer != null
                ? writer.health()
                : catalog.damage.addTo(HealthNote.read(files.disk, settings.dbPath()), log.firstSegment());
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
