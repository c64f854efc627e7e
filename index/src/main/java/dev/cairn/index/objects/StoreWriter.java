package dev.cairn.index.objects;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.Gate;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The parts that only a writable store has. It runs each change, and what must follow one. */
final class StoreWriter {
    final Gate gate;
    final ContentFiles files;
    final LogSpace space;
    final Committer committer;
    final Compactor compactor;
    final Checkpointer checkpointer;
    final CommitQueue queue;
    final int inlineLimit;
    final boolean sync;

    private final RecordLog log;
    private final Catalog catalog;
    private final HealthNote note;
    private final Path dbPath;

    /** Takes how far the checkpoint goes that the store was opened from, if any. */
    StoreWriter(
            StoreSettings settings, OpenStore.Parts parts, RecordLog log, CheckpointWriter.@Nullable Coverage opened)
            throws IOException {
        this.gate = parts.gate();
        this.log = log;
        this.catalog = parts.catalog();
        this.files = parts.files();
        this.inlineLimit = settings.inlineLimit();
        this.sync = settings.sync();
        this.space = new LogSpace(
                log, catalog, files.disk, settings.dbPath(), settings.tuning().deletionReserveBytes());
        this.committer = new Committer(catalog, log, space, files);
        this.note = new HealthNote(files.disk, settings.dbPath(), this::health);
        this.dbPath = settings.dbPath();
        this.checkpointer = new Checkpointer(settings, settings.logFiles(files.disk), committer, gate, opened);
        this.compactor =
                new Compactor(committer, gate, checkpointer, settings.tuning().worksInBackground(), note::update);
        this.queue = new CommitQueue(this, settings.maxInFlightBytes());
    }

    void start() {
        checkpointer.start();
        catalog.damage.startStoring(files.disk, dbPath, note::update);
        // The note comes first, so that it has its block before the reserves take the last of a small disk.
        note.update();
        space.restoreReserves();
        note.update();
    }

    /** Whether content of some size goes into the log. */
    boolean keepsInline(long sizeBytes) {
        return inlineLimit > 0 && sizeBytes <= inlineLimit;
    }

    /** Commits content, and returns whether it won. It is a {@link #change} without the garbage of an action. */
    boolean commit(long high, long low, int shard, Version version, Headers metadata, @Nullable Path temporary)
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
    <R extends @Nullable Object> R change(ThrowingSupplier<R, IOException> action) throws IOException {
        return gate.inside(() -> changeInsideGate(action));
    }

    /** The same for a caller that is inside the gate already, and so may go on while the store is closing. */
    <R extends @Nullable Object> R changeInsideGate(ThrowingSupplier<R, IOException> action) throws IOException {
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
    <R extends @Nullable Object> R changeThatFrees(ThrowingSupplier<R, IOException> action) throws IOException {
        return change(() -> compactingIfNeeded(action));
    }

    /**
     * Deleting what is kept in the log frees nothing until that is compacted, so on a full disk such deletions use up
     * their reserve. Then this compacts the log, and runs the deletion again.
     */
    <R extends @Nullable Object> R compactingIfNeeded(ThrowingSupplier<R, IOException> deletion) throws IOException {
        try {
            return deletion.get();
        } catch (IOException failure) {
            if (!space.isWorthCompactingForDeletion()) {
                throw failure;
            }
            compactAfter(failure);
            return deletion.get();
        }
    }

    private void compactAfter(IOException failure) throws IOException {
        try {
            compactor.compactAll();
        } catch (IOException alsoFailed) {
            failure.addSuppressed(alsoFailed);
            throw failure;
        }
    }

    /** An upload writes outside any change, and may be the only thing to find that the disk is full. */
    void noteFailedUpload() throws IOException {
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
            // Unless a sync has failed, all is durable, and the log is as a crash would leave it.
            if (!log.isUsable()) {
                throw failure;
            }
        } finally {
            note.update();
        }
    }
}
