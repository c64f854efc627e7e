package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Failures;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One version of an object, open for reading. It stays readable if that is overwritten or deleted, or the store closes.
 *
 * <p>Like a {@link FileChannel}, it may be read by many threads, an interrupt during a read may close it for all of
 * them, and once closed it throws {@link ClosedChannelException}.
 */
public final class StoredObject implements Closeable {
    private static final int PROBED_BYTES = 64 * 1024;

    private final Item item;
    private final @Nullable FileChannel file;
    private final ItemBuffer record;
    private final byte[] inline;
    private final Runnable onDamage;
    private volatile boolean closed;
    private volatile boolean seenWhole;

    /** Takes over the holder and the file. It runs {@code onDamage} when a read finds the content bad. */
    StoredObject(Item item, ItemBuffer record, @Nullable FileChannel file, Runnable onDamage) {
        this.item = item;
        this.record = record;
        this.file = file;
        this.inline = record.version().inlineContent();
        this.onDamage = onDamage;
    }

    /** The version that this is. */
    public Item item() {
        return item;
    }

    /** The whole state of this version, to send to a replica together with this content. */
    public ItemState state() {
        return ItemState.of(record);
    }

    /**
     * Reads part of the content, as {@link FileChannel#read(ByteBuffer, long)} does. Its checksum is not verified.
     *
     * @throws CorruptContentException if the file is shorter than the item
     */
    public int read(ByteBuffer into, long position) throws IOException {
        int wanted = (int) available(position, into.remaining());
        if (position >= item.sizeBytes()) {
            return -1;
        }
        if (file == null) {
            into.put(inline, (int) position, wanted);
            return wanted;
        }
        int count = readFile(file, into.slice(into.position(), wanted), position);
        if (count < wanted) {
            requireWhole(file);
        }
        into.position(into.position() + Math.max(0, count));
        return Math.max(0, count);
    }

    /**
     * Sends part of the content to a channel. From a file to a socket or another file, the kernel moves the bytes and
     * they never reach this process, so their checksum is not verified. Inline content has been verified, and is
     * written from memory.
     *
     * @param count how many bytes to send at most; there are fewer if the content ends before
     * @return how many were sent, which is less than there were only if a channel that does not block is full
     * @throws CorruptContentException if the file is shorter than the item
     */
    public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
        long wanted = available(position, count);
        long sent = 0;
        while (sent < wanted) {
            long step = file == null
                    ? target.write(ByteBuffer.wrap(inline, (int) (position + sent), (int) (wanted - sent)))
                    : transferFromFile(file, position + sent, wanted - sent, target);
            if (step == 0) {
                break;
            }
            sent += step;
        }
        return sent;
    }

    private long transferFromFile(FileChannel channel, long position, long count, WritableByteChannel target)
            throws IOException {
        long sent;
        try {
            sent = channel.transferTo(position, count, target);
        } catch (ClosedChannelException closedMeanwhile) {
            throw closedMeanwhile;
        } catch (IOException eitherSide) {
            // The exception does not say which side failed. If it was the file, this read throws and notes it.
            read(ByteBuffer.allocate(PROBED_BYTES), position);
            throw eitherSide;
        }
        if (sent == 0) {
            requireWhole(channel);
        }
        return sent;
    }

    /** Makes the checks that begin every read, and returns how many of the wanted bytes the content has. */
    private long available(long position, long count) throws IOException {
        if (position < 0 || count < 0) {
            throw new IllegalArgumentException(
                    position < 0 ? "negative position " + position : "negative count " + count);
        }
        if (closed) {
            throw new ClosedChannelException();
        }
        if (file != null && !seenWhole) {
            requireWhole(file);
        }
        return Math.clamp(item.sizeBytes() - position, 0, count);
    }

    private void requireWhole(FileChannel channel) throws IOException {
        long fileBytes = channel.size();
        seenWhole = fileBytes >= item.sizeBytes();
        if (!seenWhole) {
            onDamage.run();
            throw new CorruptContentException(item, fileBytes);
        }
    }

    private int readFile(FileChannel channel, ByteBuffer into, long position) throws IOException {
        try {
            return channel.read(into, position);
        } catch (ClosedChannelException closedMeanwhile) {
            throw closedMeanwhile;
        } catch (IOException badSector) {
            onDamage.run();
            throw Failures.naming(item.path().orElseThrow(), badSector);
        }
    }

    /**
     * The whole content, as a stream for one thread. It needs no closing. If the content's size or checksum is wrong, a
     * read throws {@link CorruptContentException} before the last bytes are given out.
     */
    public InputStream stream() {
        return new CheckedStream();
    }

    @Override
    public void close() throws IOException {
        closed = true;
        if (file != null) {
            file.close();
        }
    }

    private final class CheckedStream extends InputStream {
        private static final int MAX_READ_BYTES = 64 * 1024;

        private final CRC32C checksum = new CRC32C();
        private long position;

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, into.length);
            if (length == 0) {
                return 0;
            }
            int count =
                    StoredObject.this.read(ByteBuffer.wrap(into, offset, Math.min(length, MAX_READ_BYTES)), position);
            if (count > 0) {
                checksum.update(into, offset, count);
                position += count;
            }
            if (count < 0 || position >= item.sizeBytes()) {
                long size = file == null ? inline.length : file.size();
                if (size != item.sizeBytes()) {
                    onDamage.run();
                    throw new CorruptContentException(item, size);
                }
                if ((int) checksum.getValue() != item.checksum()) {
                    onDamage.run();
                    throw new CorruptContentException(item, size, (int) checksum.getValue());
                }
            }
            return count;
        }
    }
}
