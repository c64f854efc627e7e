package dev.cairn.core.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Buffers sequential writes to part of a file. Closing flushes, and leaves the file open. */
public final class DiskOutputStream extends OutputStream {
    private static final int BUFFER_BYTES = 256 * 1024;

    private final DiskFile file;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private long bufferPosition;
    private int buffered;

    public DiskOutputStream(DiskFile file, long position) {
        this.file = file;
        this.bufferPosition = position;
    }

    /** Where the next byte goes. */
    public long position() {
        return bufferPosition + buffered;
    }

    @Override
    public void write(int b) throws IOException {
        if (buffered == buffer.length) {
            flush();
        }
        buffer[buffered++] = (byte) b;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (buffered == buffer.length) {
                flush();
            }
            int count = Math.min(length - done, buffer.length - buffered);
            System.arraycopy(bytes, offset + done, buffer, buffered, count);
            buffered += count;
            done += count;
        }
    }

    @Override
    public void flush() throws IOException {
        if (buffered > 0) {
            file.write(ByteBuffer.wrap(buffer, 0, buffered), bufferPosition);
            bufferPosition += buffered;
            buffered = 0;
        }
    }

    @Override
    public void close() throws IOException {
        flush();
    }
}
