package dev.cairn.index.objects;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.internal.events.StoreEvents;
import dev.cairn.index.objects.internal.engine.StoreWriter;
import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Version;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The content of one new version, on its way in. Write it, then {@link #commit}; closing it uncommitted removes it, as
 * does any failure. For one thread.
 *
 * {@snippet :
 * Optional<TempFile> upload = db.tempFile(key, timestamp, content.remaining());
 * if (upload.isPresent()) {
 *     try (TempFile file = upload.get()) {
 *         file.write(content);
 *         file.commit(Metadata.EMPTY);
 *     }
 * }
 * }
 */
public final class TempFile implements WritableByteChannel {
    /** Writes are cut to this size, because the JDK keeps a native copy of a heap buffer for the thread's life. */
    private static final int MAX_WRITE_BYTES = 64 * 1024;

    private final StoreWriter store;
    private final Key key;
    private final long timestamp;
    private CRC32C checksum = new CRC32C();
    private byte[] inline;
    private long sizeBytes;
    private @Nullable Path path;
    private @Nullable DiskFile file;
    private boolean open = true;
    private @Nullable Version finished;

    /** The kernel reports a failed sync only once, so a second attempt would falsely succeed. */
    private @Nullable IOException failedSync;

    private @Nullable Exception failedWrite;

    TempFile(StoreWriter store, Key key, long timestamp, long sizeHint) {
        this.store = store;
        this.key = key;
        this.timestamp = timestamp;
        this.inline = new byte[sizeHint > store.inlineLimit ? 0 : (int) Math.max(0, sizeHint)];
    }

    /** Writes all that remains in the buffer. */
    @Override
    public int write(ByteBuffer content) throws IOException {
        requireOpen();
        int count = content.remaining();
        checksum.update(content.duplicate());
        try {
            if (file == null && sizeBytes + count <= store.inlineLimit) {
                if (sizeBytes + count > inline.length) {
                    inline = Arrays.copyOf(inline, (int) Math.min(store.inlineLimit, 2 * sizeBytes + count));
                }
                content.get(inline, (int) sizeBytes, count);
            } else if (file == null) {
                store.files.threads.offCarrier(() -> writeToFile(content));
            } else {
                // A write to an open file only fills the page cache, which is faster than a hand-over.
                writeToFile(content);
            }
        } catch (IOException | RuntimeException failure) {
            failedWrite = failure;
            close();
            if (failure instanceof IOException cause && store.files.looksFull(cause)) {
                store.noteFailedUpload();
            }
            throw failure;
        }
        sizeBytes += count;
        return count;
    }

    void writeAll(InputStream content) throws IOException {
        try {
            content.transferTo(Channels.newOutputStream(this));
        } catch (ClosedChannelException closed) {
            // The JDK's copy from a file swallows a failure after some progress, and writes to the closed channel.
            throw failedWrite instanceof IOException failure ? failure : closed;
        }
    }

    private boolean writeToFile(ByteBuffer content) throws IOException {
        DiskFile target = spill();
        store.space.requireReserves();
        for (long at = sizeBytes; content.hasRemaining(); ) {
            int count = content.isDirect() ? content.remaining() : Math.min(content.remaining(), MAX_WRITE_BYTES);
            target.write(content.slice(content.position(), count), at);
            content.position(content.position() + count);
            at += count;
        }
        return true;
    }

    private DiskFile spill() throws IOException {
        if (file == null) {
            store.gate.requireOpen();
            Path name = store.files.newTemporary();
            file = store.files.disk.create(name);
            path = name;
            if (sizeBytes > 0) {
                file.write(ByteBuffer.wrap(inline, 0, (int) sizeBytes), 0);
            }
        }
        return file;
    }

    /**
     * Makes the content the object's, unless a version as new has arrived meanwhile, and closes this channel. The
     * metadata is merged with what is stored either way.
     *
     * @return whether the content won
     * @throws IllegalArgumentException if the merged metadata would pass {@link Metadata#MAX_BYTES}
     */
    public boolean commit(Metadata metadata) throws IOException {
        requireOpen();
        try {
            Version version = finish();
            boolean won = store.commit(key.high(), key.low(), key.shard(), version, metadata.headers, path);
            if (won) {
                markPlaced();
            }
            return won;
        } finally {
            close();
        }
    }

    /** Makes the content ready to be committed, and describes it. It may be called again. */
    Version finish() throws IOException {
        if (finished == null) {
            finished = isInline()
                    ? describe(ItemRecord.INLINE, Arrays.copyOf(inline, (int) sizeBytes))
                    : store.files.threads.offCarrier(this::syncAndClose);
        }
        return finished;
    }

    private Version syncAndClose() throws IOException {
        if (failedSync != null) {
            throw failedSync;
        }
        try (DiskFile content = spill()) {
            if (store.sync) {
                StoreEvents.sync(content, Objects.requireNonNull(path));
            }
        } catch (IOException failure) {
            failedSync = failure;
            throw failure;
        }
        return describe(ItemRecord.IN_FILE, Version.NO_BYTES);
    }

    private Version describe(byte kind, byte[] inlineContent) {
        return new Version(kind, timestamp, sizeBytes, (int) checksum.getValue(), inlineContent);
    }

    /** How much of the content is on the heap. */
    long inlineBytes() {
        return isInline() ? sizeBytes : 0;
    }

    private boolean isInline() {
        return file == null && store.inlineLimit > 0;
    }

    /** Gives the content to a batch, and closes this channel. Closing it again then leaves the content alone. */
    BatchedChange handOver(StoreWriter batchStore, Headers metadata) throws IOException {
        if (batchStore != store) {
            throw new IllegalArgumentException("the temporary file of " + key + " is for another store");
        }
        requireOpen();
        if (isInline()) {
            open = false;
            return new BatchedChange(key, metadata, finish(), null);
        }
        TempFile heir = new TempFile(store, key, timestamp, 0);
        heir.file = spill();
        heir.path = path;
        heir.sizeBytes = sizeBytes;
        heir.checksum = checksum;
        path = null;
        open = false;
        return new BatchedChange(key, metadata, null, heir);
    }

    /** Where the content is, or null if it is to go into the log. */
    @Nullable
    Path temporary() {
        return path;
    }

    /** Notes that the content has been renamed into the store, so that closing has nothing to do and cannot fail. */
    void markPlaced() {
        path = null;
    }

    private void requireOpen() throws ClosedChannelException {
        if (!open) {
            ClosedChannelException closed = new ClosedChannelException();
            closed.initCause(failedWrite);
            throw closed;
        }
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    /** Closes without throwing. A temporary file that cannot be removed now is removed by the next opening. */
    void closeQuietly() {
        try {
            close();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot remove a temporary file of " + key, failure);
        }
    }

    /** Removes the content unless it was committed. */
    @Override
    public void close() throws IOException {
        open = false;
        Path leftover = path;
        path = null;
        if (file != null && leftover != null) {
            try {
                file.close();
            } finally {
                store.files.disk.delete(leftover);
            }
        }
    }
}
