package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Failures;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One version of an object, open for reading. It stays readable if that is overwritten or deleted, or the store closes.
 *
 * <p>Like a {@link FileChannel}, it may be read by many threads, an interrupt during a read may close it for all of them,
 * and once closed it throws {@link ClosedChannelException}.
 */
public final class StoredObject implements Closeable {
    private final Item item;
    private final @Nullable FileChannel file;
    private final ItemHolder record;
    private final byte[] inline;
    private final Runnable onDamage;
    private volatile boolean closed;

    /** Takes over the holder and the file. It runs {@code onDamage} when a read finds the content bad. */
    StoredObject(Item item, ItemHolder record, @Nullable FileChannel file, Runnable onDamage) {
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

    /** Reads part of the content, unchecked, as {@link FileChannel#read(ByteBuffer, long)} does. */
    public int read(ByteBuffer into, long position) throws IOException {
        if (position < 0) {
            throw new IllegalArgumentException("negative position " + position);
        }
        if (closed) {
            throw new ClosedChannelException();
        }
        if (file != null) {
            return readFile(file, into, position);
        }
        if (position >= inline.length) {
            return -1;
        }
        int count = (int) Math.min(into.remaining(), inline.length - position);
        into.put(inline, (int) position, count);
        return count;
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
     * The whole content, for one thread. If its size or checksum is wrong, the read that would give the last bytes throws
     * {@link CorruptContentException} instead, so a reader that counts bytes never gets them all. It needs no closing.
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
                if (size != item.sizeBytes() || (int) checksum.getValue() != item.checksum()) {
                    onDamage.run();
                    throw new CorruptContentException(item);
                }
            }
            return count;
        }
    }
}
