package dev.cairn.index.objects.internal.engine;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.checkpoint.Checkpoint;
import dev.cairn.index.objects.internal.commit.Committer;
import dev.cairn.index.objects.internal.commit.LogSpace;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.health.Health;
import dev.cairn.index.objects.internal.health.HealthNote;
import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.Version;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import dev.cairn.index.objects.internal.upkeep.Checkpointer;
import dev.cairn.index.objects.internal.upkeep.Compactor;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The parts that only a writable store has. It runs each change, and what must follow one. */
public final class StoreWriter {
    public final Gate gate;
    public final ContentFiles files;
    public final LogSpace space;
    public final Committer committer;
    public final Compactor compactor;
    public final Checkpointer checkpointer;
    public final int inlineLimit;
    public final boolean sync;

    private final RecordLog log;
    private final Catalog catalog;
    private final HealthNote note;
    private final Path dbPath;

    StoreWriter(
            StoreSettings settings,
            RecordLog log,
            Catalog catalog,
            ContentFiles files,
            Gate gate,
            @Nullable Checkpoint opened)
            throws IOException {
        this.gate = gate;
        this.log = log;
        this.catalog = catalog;
        this.files = files;
        this.inlineLimit = settings.inlineLimit();
        this.sync = settings.sync();
        this.space = new LogSpace(log, catalog, files.disk, settings);
        this.committer = new Committer(catalog, log, space, files);
        this.note = new HealthNote(files.disk, settings.dbPath(), this::health);
        this.dbPath = settings.dbPath();
        this.checkpointer = new Checkpointer(settings, committer, gate, opened);
        this.compactor =
                new Compactor(committer, gate, checkpointer, settings.tuning().worksInBackground(), note::update);
    }

    void start() {
        checkpointer.start();
        catalog.damage.startStoring(files.disk, dbPath, note::update);
        // The health note is written first, so that it gets its block before the reserves fill a small disk.
        note.update();
        space.restoreReserves();
        note.update();
    }

    public boolean keepsInline(long sizeBytes) {
        return inlineLimit > 0 && sizeBytes <= inlineLimit;
    }

    /** Commits content as {@link #change} would, without allocating an action, and returns whether it won. */
    public boolean commit(long high, long low, int shard, Version version, Headers metadata, @Nullable Path temporary)
            throws IOException {
        int ticket = gate.enter();
        try {
            try {
                return committer.commit(high, low, shard, version, metadata, temporary);
            } finally {
                afterChange();
            }
        } finally {
            gate.leave(ticket);
        }
    }

    /** Runs an action that appends to the log, and then starts a compaction or a checkpoint if one is due. */
    public <R extends @Nullable Object> R change(ThrowingSupplier<R, IOException> action) throws IOException {
        return gate.inside(() -> changeInsideGate(action));
    }

    /** The same for a caller that is inside the gate already, and so may go on while the store is closing. */
    public <R extends @Nullable Object> R changeInsideGate(ThrowingSupplier<R, IOException> action) throws IOException {
        try {
            return action.get();
        } finally {
            afterChange();
        }
    }

    private void afterChange() {
        if (space.isLow() != note.saysLowOnSpace() || !log.isUsable()) {
            note.update();
        }
        compactor.afterChange();
        checkpointer.afterChange();
    }

    /** Runs a change that deletes something. */
    public <R extends @Nullable Object> R changeThatFrees(ThrowingSupplier<R, IOException> action) throws IOException {
        return change(() -> compactingIfNeeded(action));
    }

    /** Compacts and repeats a deletion that has used up its reserve, since only that frees inline objects' space. */
    public <R extends @Nullable Object> R compactingIfNeeded(ThrowingSupplier<R, IOException> deletion)
            throws IOException {
        try {
            return deletion.get();
        } catch (IOException failure) {
            if (!space.isWorthCompactingForDeletion()) {
                throw failure;
            }
            try {
                compactor.compactAll();
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
                throw failure;
            }
            return deletion.get();
        }
    }

    /** Notes that space is low. An upload writes outside any change, and may be alone in finding the disk full. */
    public void noteFailedUpload() throws IOException {
        if (!gate.isShut() && !Thread.currentThread().isInterrupted()) {
            change(() -> {
                space.noteLow();
                return true;
            });
        }
    }

    Health health() {
        log.checkPlace();
        // A store that has been moved fails every write, which says nothing about its disk.
        boolean lowOnSpace = space.isLow() && log.isUsable();
        return catalog.damage.addTo(
                Health.ofWriter(log.failure(), compactor.failure(), lowOnSpace), log.firstSegment());
    }

    /** The last step before the log closes. No change may be under way. */
    void finish() throws IOException {
        catalog.damage.stopStoring();
        log.checkPlace();
        if (!log.isUsable()) {
            return;
        }
        // A checkpoint appends a record, so it comes before the log's end is recorded.
        checkpointer.finish();
        try {
            space.forDeletion(() -> {
                log.recordEnd();
                return true;
            });
        } catch (IOException failure) {
            // In a usable log every record is durable. It is only left as after a crash, which an opening handles.
            if (!log.isUsable()) {
                throw failure;
            }
        } finally {
            note.update();
        }
    }
}
