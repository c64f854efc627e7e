package dev.cairn.index.objects.internal.checkpoint;

import static dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.FRAMING_BYTES;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.StoreFormatException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Reads and verifies the blocks of a checkpoint, one after another. For one thread at a time. */
final class CheckpointBlocks implements Closeable {
    private static final int WINDOW_BYTES = 256 * 1024;

    private final Path path;
    private final DiskFile file;
    private final long id;
    private ByteBuffer window = allocate(WINDOW_BYTES);
    private long windowOffset;
    private long offset;
    private boolean readsAhead;

    /** Takes over the file. */
    CheckpointBlocks(Path path, DiskFile file, long id) {
        this.path = path;
        this.file = file;
        this.id = id;
    }

    /** Goes to a block. Reading ahead pays only for a caller that will read many blocks in a row. */
    void seek(long blockOffset, boolean readAhead) {
        offset = blockOffset;
        readsAhead = readAhead;
    }

    long offset() {
        return offset;
    }

    /** The payload of the next block, which is valid until another is read. */
    ByteBuffer next() throws IOException {
        int length = bytesAt(Integer.BYTES).getInt();
        require(length >= 0 && length <= CheckpointFormat.MAX_PAYLOAD_BYTES, "the length of a block");
        ByteBuffer block = bytesAt(FRAMING_BYTES + length);
        int check = CheckpointFormat.check(id, offset, block.slice(Integer.BYTES, length));
        require(check == block.getInt(Integer.BYTES + length), "a block with a matching checksum");
        offset += FRAMING_BYTES + length;
        return block.slice(Integer.BYTES, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The payload of a next block whose length is known, which takes one read instead of two. */
    ByteBuffer next(int payloadBytes) throws IOException {
        bytesAt(FRAMING_BYTES + payloadBytes);
        ByteBuffer payload = next();
        require(payload.remaining() == payloadBytes, "a block of another length");
        return payload;
    }

    void require(boolean holds, String expected) throws StoreFormatException {
        if (!holds) {
            throw new StoreFormatException(path, StoreFormatException.Problem.DAMAGED, offset, "expected " + expected);
        }
    }

    private ByteBuffer bytesAt(int count) throws IOException {
        require(offset >= 0 && offset < Long.MAX_VALUE / 2, "an offset within the file");
        if (offset < windowOffset || offset + count > windowOffset + window.limit()) {
            if (count > window.capacity()) {
                window = allocate(count);
            }
            windowOffset = offset;
            try {
                file.read(window.clear().limit(readsAhead ? window.capacity() : count), offset);
            } finally {
                window.flip();
            }
            require(count <= window.limit(), "more of the file");
        }
        return window.slice((int) (offset - windowOffset), count).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static ByteBuffer allocate(int sizeBytes) {
        return ByteBuffer.allocateDirect(sizeBytes).limit(0);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
