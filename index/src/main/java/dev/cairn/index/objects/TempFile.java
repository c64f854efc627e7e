package dev.cairn.index.objects;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.internal.events.StoreEvents;
import java.io.IOException;
import java.nio.ByteBuffer;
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
    /** The JDK copies a heap buffer into a native one of the same size, and keeps that for the thread's life. */
    private static final int MAX_WRITE_BYTES = 64 * 1024;

    private final StoreWriter store;
    private final ObjectKey key;
    private final long timestamp;
    private final CRC32C checksum = new CRC32C();
    private byte[] inline;
    private long sizeBytes;
    private @Nullable Path path;
    private @Nullable DiskFile file;
    private boolean open = true;

    TempFile(StoreWriter store, ObjectKey key, long timestamp, long sizeHint) {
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
            } else {
                writeToFile(content);
            }
        } catch (IOException | RuntimeException failure) {
            close();
            if (failure instanceof IOException cause && store.files.looksFull(cause)) {
                store.noteFailedUpload();
            }
            throw failure;
        }
        sizeBytes += count;
        return count;
    }

    private void writeToFile(ByteBuffer content) throws IOException {
        DiskFile target = spill();
        store.space.requireReserves();
        for (long at = sizeBytes; content.hasRemaining(); ) {
            int count = content.isDirect() ? content.remaining() : Math.min(content.remaining(), MAX_WRITE_BYTES);
            target.write(content.slice(content.position(), count), at);
            content.position(content.position() + count);
            at += count;
        }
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
            boolean won = store.change(() -> store.committer.commit(key, version, metadata, path));
            if (won) {
                markPlaced();
            }
            return won;
        } finally {
            close();
        }
    }

    /** Makes the content ready to be committed, and describes it. */
    Version finish() throws IOException {
        if (file == null && store.inlineLimit > 0) {
            byte[] content = Arrays.copyOf(inline, (int) sizeBytes);
            return new Version(ItemRecord.INLINE, timestamp, sizeBytes, (int) checksum.getValue(), content);
        }
        try (DiskFile content = spill()) {
            if (store.sync) {
                StoreEvents.sync(content, Objects.requireNonNull(path));
            }
        }
        return new Version(ItemRecord.IN_FILE, timestamp, sizeBytes, (int) checksum.getValue(), Version.NO_BYTES);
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
            throw new ClosedChannelException();
        }
    }

    @Override
    public boolean isOpen() {
        return open;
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
