package dev.cairn.index.files.internal.idlog;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.io.Uninterruptibly;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Records each change to the tree in a log on the disk, so that IDs survive reopening. When no log is open, as in a
 * read-only database, changes go to the tree alone. The database's write lock guards this class, except in
 * {@link #recordOverwrite}.
 *
 * <p>Changes that the log cannot take, as on a full disk, wait in a backlog and go before the next one. So the log is
 * always the tree's history up to some point.
 */
public final class IdLog implements Closeable {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int MAX_BACKLOG_BYTES = 4 * BATCH_BYTES;

    /** How many needless records are tolerated in any log, so that a small one is not rewritten all the time. */
    private static final int SLACK_RECORDS = 1000;

    private final ItemTree tree;
    private final List<byte[]> backlog = new ArrayList<>();
    private final Queue<IdRecord> overwrites = new ConcurrentLinkedQueue<>();
    private @Nullable RecordLog log;
    private int backlogBytes;
    private int nextFlushBytes = BATCH_BYTES;
    private long recordCount;
    private long upgradedEpochNanos;

    /** The failure after which the log has fallen behind the tree for good, or null if there has been none. */
    private @Nullable IOException stoppedBy;

    IdLog(ItemTree tree) {
        this.tree = tree;
    }

    /** Reads a log into the empty tree, and appends to it from now on. */
    public IdReplay open(LogFiles files) throws IOException {
        RecordLog opened = new RecordLog(files, true, IdLogFormat.SEGMENT_BYTES);
        log = opened;
        try (IdReplay replay = new IdReplay(opened, tree, false)) {
            opened.recover(replay);
            recordCount = replay.recordCount();
            return replay;
        }
    }

    /** Opens the same log again, or a copy of it. The tree is up to date, so nothing is replayed into it. */
    public void reopen(LogFiles files) throws IOException {
        close();
        RecordLog opened = new RecordLog(files, true, IdLogFormat.SEGMENT_BYTES);
        log = opened;
        opened.recover((_, _) -> {});
    }

    /** Reopens the log after a failed move or deletion of the database. If that fails too, it takes no more changes. */
    public void reopenOrStop(LogFiles files) {
        try {
            reopen(files);
        } catch (IOException failure) {
            stopWriting(failure);
        }
    }

    /** When the log was last written in version 1, which has no fingerprints, or 0 if it never had that version. */
    public long upgradedEpochNanos() {
        return upgradedEpochNanos;
    }

    /** Reads {@link #upgradedEpochNanos}. It must come before {@link #open}, which changes the log's times. */
    public void readUpgradeTime(IdLogFormat format) throws IOException {
        upgradedEpochNanos = format.readUpgradeTime();
    }

    /** Changes the tree now, and the log by the next {@link #commit}. */
    public void apply(IdRecord change) {
        change.applyTo(tree);
        stage(change);
        if (backlogBytes >= nextFlushBytes) {
            try {
                flush();
            } catch (IOException failure) {
                nextFlushBytes = backlogBytes + BATCH_BYTES;
                if (backlogBytes >= MAX_BACKLOG_BYTES) {
                    stopWriting(failure);
                }
            }
        }
    }

    /** Makes changes durable, and then makes them in the tree. If this throws, it has done neither. */
    public void commitThenApply(List<IdRecord> changes) throws IOException {
        requireWritable();
        int waiting = backlog.size();
        int waitingBytes = backlogBytes;
        changes.forEach(this::stage);
        try {
            flush();
        } catch (IOException failure) {
            backlog.subList(waiting, backlog.size()).clear();
            backlogBytes = waitingBytes;
            throw failure;
        }
        changes.forEach(change -> change.applyTo(tree));
    }

    /** Makes the changes so far durable. After a failure they are still in the backlog. */
    public void commit() throws IOException {
        requireWritable();
        flush();
        if (log != null && recordCount > 2 * (tree.size() + tree.lost.size()) + SLACK_RECORDS) {
            checkpoint(log);
        }
    }

    /** Commits, and ignores a failure. This is for changes that the next opening would work out from the disk. */
    public void commitIfPossible() {
        try {
            commit();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot write the log of IDs for now", failure);
        }
    }

    /** Logs the fingerprint of a file's new content. Many threads may call it under the read lock, sharing a sync. */
    public void recordOverwrite(RawId id, Fingerprint fingerprint) {
        overwrites.add(IdRecord.setFingerprint(id, fingerprint));
        synchronized (this) {
            if (!overwrites.isEmpty()) {
                for (IdRecord next; (next = overwrites.poll()) != null; ) {
                    apply(next);
                }
                commitIfPossible();
            }
        }
    }

    private void stage(IdRecord change) {
        if (log != null && stoppedBy == null) {
            byte[] payload = change.encode();
            backlog.add(payload);
            backlogBytes += payload.length;
        }
    }

    private void flush() throws IOException {
        if (log != null && !backlog.isEmpty()) {
            RecordBatch batch = new RecordBatch();
            backlog.forEach(payload -> batch.add(payload, payload.length));
            log.append(batch);
            recordCount += backlog.size();
            clearBacklog();
        }
    }

    private void clearBacklog() {
        backlog.clear();
        backlogBytes = 0;
        nextFlushBytes = BATCH_BYTES;
    }

    /**
     * Shortens the log by appending a record for every item and dropping the older segments. A crash before the drop is
     * harmless, because the new records only repeat what the old ones say.
     */
    private void checkpoint(RecordLog current) {
        recordCount = 0;
        try {
            Uninterruptibly.call(() -> {
                long start = current.roll();
                restateAll();
                current.dropBefore(start);
                return null;
            });
        } catch (IOException failure) {
            clearBacklog();
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot shorten the log of IDs", failure);
        }
    }

    private void restateAll() throws IOException {
        stage(IdRecord.setFingerprint(RawId.ROOT, tree.fingerprint(tree.root)));
        restateLostBelow(tree.lost.nowhere);
        for (int item = tree.root; item != NONE; item = tree.next(item, tree.root)) {
            if (item != tree.root) {
                restate(item, false);
            }
            restateLostBelow(item);
        }
        flush();
    }

    private void restateLostBelow(int top) throws IOException {
        for (int item = tree.lost.next(top, top); item != NONE; item = tree.lost.next(item, top)) {
            restate(item, true);
        }
    }

    private void restate(int item, boolean lost) throws IOException {
        stage(IdRecord.restating(tree, item, lost));
        if (backlogBytes >= BATCH_BYTES) {
            flush();
        }
    }

    /** Refuses changes until the database is reopened, since records after a gap would replay on the wrong state. */
    public void stopWriting(IOException cause) {
        stoppedBy = cause;
        clearBacklog();
    }

    public void requireWritable() throws IOException {
        if (stoppedBy != null) {
            throw new IOException(
                    "the database takes no changes until it is reopened, after: " + stoppedBy.getMessage(), stoppedBy);
        }
        if (log != null) {
            log.requireUsable();
        }
    }

    /** Whether the log has all that the tree has. */
    public synchronized boolean isUpToDate() {
        return backlog.isEmpty() && stoppedBy == null;
    }

    public boolean isOpen() {
        return log != null;
    }

    /** Closes the log's files. The backlog is kept, and is written after {@link #reopen}. */
    @Override
    public void close() throws IOException {
        RecordLog closing = log;
        log = null;
        if (closing != null) {
            closing.close();
        }
    }
}
