package dev.cairn.index.objects;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.index.objects.internal.engine.StoreWriter;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Version;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Changes to commit together, with one sync of the log. They take effect as if they had been made one by one, in the
 * order in which they were added, and a key may come more than once.
 *
 * {@snippet :
 * try (CommitBatch batch = db.newBatch()) {
 *     batch.put(key, timestamp, metadata, content);
 *     batch.delete(otherKey, timestamp, Metadata.EMPTY);
 *     BatchResult result = batch.commit();
 * }
 * }
 *
 * <p>A batch is not a transaction. Readers may see its first changes before its last, though none before all are
 * durable. A crash before the commit returns leaves its first so many changes, each of them whole: maybe none, and
 * maybe all. A commit that fails has made none of them. Only if a sync fails, and the disk then also refuses to take
 * the records back, may they appear once the store is reopened.
 *
 * <p>It is for one thread. Once a commit has taken its changes, whether or not it then fails, it is empty and can be
 * filled again. Closing it drops the changes that have not been committed, and any later use throws {@link
 * IllegalStateException}.
 */
public final class CommitBatch implements AutoCloseable {
    /** The most that {@link #sizeBytes} may reach. */
    public static final int MAX_BYTES = 16 << 20;

    /** Beyond this many, the files of a batch are synced and closed as it is filled. */
    private static final int MAX_OPEN_FILES = 256;

    /** The weight of an open file in the limit on bytes in flight, which thus also bounds the number of open files. */
    private static final int OPEN_FILE_BYTES = 64 * 1024;

    private final StoreWriter writer;
    private final CommitQueue queue;
    private final List<TempFile> openFiles = new ArrayList<>();
    private List<BatchedChange> changes = new ArrayList<>();
    private long sizeBytes;
    private boolean closed;

    CommitBatch(StoreWriter writer, CommitQueue queue) {
        this.queue = queue;
        this.writer = writer;
    }

    /**
     * Adds what remains in a buffer as a new version. It is copied at once, into the batch if it is to be inline and
     * otherwise into a temporary file.
     *
     * @throws IllegalStateException if the batch would pass {@link #MAX_BYTES}; it stays as it was
     */
    public void put(ObjectKey key, long timestamp, Metadata metadata, ByteBuffer content) throws IOException {
        Version.checkTimestamp(timestamp);
        if (writer.keepsInline(content.remaining())) {
            requireRoom(metadata, content.remaining());
            add(new BatchedChange(key.toKey(), metadata.headers, Version.inline(timestamp, content), null));
            return;
        }
        requireRoom(metadata, 0);
        try (TempFile file = new TempFile(writer, key.toKey(), timestamp, content.remaining())) {
            file.write(content);
            put(file, metadata);
        }
    }

    /**
     * Adds what has been written to a {@linkplain IndexDb#tempFile temporary file} as a new version. The batch takes
     * the content over, and the file is closed.
     *
     * @throws IllegalArgumentException if the file is for another store
     * @throws IllegalStateException if the batch would pass {@link #MAX_BYTES}; it stays as it was
     */
    public void put(TempFile file, Metadata metadata) throws IOException {
        requireRoom(metadata, file.inlineBytes());
        if (openFiles.size() == MAX_OPEN_FILES) {
            writer.files.threads.overlap(openFiles, TempFile::finish);
            openFiles.clear();
        }
        BatchedChange change = file.handOver(writer, metadata.headers);
        add(change);
        if (change.upload() != null) {
            openFiles.add(change.upload());
        }
    }

    /**
     * Adds a tombstone, as {@link IndexDb#delete} commits one.
     *
     * @throws IllegalStateException if the batch would pass {@link #MAX_BYTES}; it stays as it was
     */
    public void delete(ObjectKey key, long timestamp, Metadata metadata) {
        Version.checkTimestamp(timestamp);
        requireRoom(metadata, 0);
        add(new BatchedChange(
                key.toKey(), metadata.headers, Version.withoutContent(ItemRecord.TOMBSTONE, timestamp), null));
    }

    /**
     * Adds metadata alone, as {@link IndexDb#updateMetadata} commits it.
     *
     * @throws IllegalStateException if the batch would pass {@link #MAX_BYTES}; it stays as it was
     */
    public void updateMetadata(ObjectKey key, Metadata metadata) {
        requireRoom(metadata, 0);
        add(new BatchedChange(key.toKey(), metadata.headers, null, null));
    }

    private void requireRoom(Metadata metadata, long inlineBytes) {
        requireOpen();
        if (sizeBytes + BatchedChange.OVERHEAD_BYTES + metadata.headers.bytes().length + inlineBytes > MAX_BYTES) {
            throw new IllegalStateException("a batch may have 16 MiB, and this one has " + sizeBytes + " bytes");
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the batch is closed");
        }
    }

    private void add(BatchedChange change) {
        changes.add(change);
        sizeBytes += change.sizeBytes();
    }

    /** How many changes it has. */
    public int size() {
        return changes.size();
    }

    /** The size of the batch's metadata and inline content, plus 256 bytes for each change. */
    public long sizeBytes() {
        return sizeBytes;
    }

    /**
     * Makes the changes, after those of all batches that were handed over before, and returns when they are durable.
     *
     * @throws java.io.InterruptedIOException if the thread is interrupted while it waits for its turn. The batch then
     *     stays as it was, as {@link #size} shows.
     * @throws UnknownKeyException if it updates the metadata of a key that is unknown or deleted
     * @throws IllegalArgumentException if some merged metadata would pass {@link Metadata#MAX_BYTES}, or all the items
     *     together 32 MiB
     */
    public BatchResult commit() throws IOException {
        requireOpen();
        if (!queue.isIdle()) {
            return Outcomes.await(commitAsync());
        }
        return writer.gate.inside(() -> {
            BatchJob job = new BatchJob(changes, weightBytes());
            forgetChanges();
            BatchJob.commitTogether(List.of(job), writer);
            job.report();
            return Outcomes.await(job.outcome);
        });
    }

    /**
     * Hands the changes to the store, which makes them after those of all batches that were handed over before. The
     * call waits only while {@linkplain IndexDbOptions#maxInFlightBytes too much is in flight}. Closing the store waits
     * for them.
     *
     * @return a future that completes once they are durable, or with what {@link #commit} would have thrown. It does so
     *     on a virtual thread of its own. Cancelling it does not stop the changes.
     * @throws java.io.InterruptedIOException if the thread is interrupted; the batch stays as it was
     */
    public CompletableFuture<BatchResult> commitAsync() throws IOException {
        requireOpen();
        queue.reserve(weightBytes());
        return enqueue();
    }

    /**
     * The same as {@link #commitAsync}, but it never waits. If too much is in flight, the result is empty and the batch
     * stays as it was.
     */
    public Optional<CompletableFuture<BatchResult>> tryCommitAsync() {
        requireOpen();
        return queue.tryReserve(weightBytes()) ? Optional.of(enqueue()) : Optional.empty();
    }

    private CompletableFuture<BatchResult> enqueue() {
        BatchJob job = new BatchJob(changes, weightBytes());
        queue.add(job);
        forgetChanges();
        return job.outcome;
    }

    private long weightBytes() {
        return Math.max(BatchedChange.OVERHEAD_BYTES, sizeBytes + (long) openFiles.size() * OPEN_FILE_BYTES);
    }

    private void forgetChanges() {
        changes = new ArrayList<>();
        openFiles.clear();
        sizeBytes = 0;
    }

    /** Drops the changes that have not been committed, and removes their temporary files. */
    @Override
    public void close() {
        closed = true;
        BatchJob.uploadsOf(changes).forEach(TempFile::closeQuietly);
        forgetChanges();
    }
}
