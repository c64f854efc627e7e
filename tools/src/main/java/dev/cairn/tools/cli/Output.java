package dev.cairn.tools.cli;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.export.PathStyle;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.util.concurrent.locks.LockSupport;

/** Standard output, buffered. Unlike {@code System.out} it reports a failed write. */
public final class Output extends OutputStream {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final WritableByteChannel channel;
    private final StreamKind kind;
    private final String name;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private boolean needsReader = true;

    /** The reader has gone, as {@code head} does when it has seen enough. */
    static final class ClosedPipeException extends IOException {
        private static final long serialVersionUID = 1;

        ClosedPipeException(IOException cause) {
            super(cause);
        }
    }

    public Output(WritableByteChannel channel, StreamKind kind) {
        this(channel, kind, "standard output");
    }

    /** For another stream, which an error calls by {@code name}. */
    public Output(WritableByteChannel channel, StreamKind kind, String name) {
        this.name = name;
        this.channel = channel;
        this.kind = kind;
    }

    /** Drops the output if a pipe's reader leaves, for a command that changes something and must finish. */
    public void goOnWithoutReader() {
        needsReader = false;
    }

    public boolean isTerminal() {
        return kind == StreamKind.TERMINAL;
    }

    public PathStyle pathStyle() {
        return isTerminal() ? PathStyle.ESCAPED : PathStyle.RAW;
    }

    /** A stream for output such as JSON that holds the user's text, escaped on a terminal. The caller flushes it. */
    public OutputStream escapingOnTerminal() {
        return isTerminal() ? new EscapingStream(this) : this;
    }

    /** Prints text of our own. What came from a user or a file goes through {@link #path}. */
    public Output text(String text) throws IOException {
        write(text.getBytes(StandardCharsets.UTF_8));
        return this;
    }

    public Output path(BytePath path) throws IOException {
        write(pathStyle().format(path));
        return this;
    }

    public Output line(String text) throws IOException {
        return text(text).line();
    }

    public Output line() throws IOException {
        write('\n');
        return this;
    }

    @Override
    public void write(int b) throws IOException {
        if (!buffer.hasRemaining()) {
            flush();
        }
        buffer.put((byte) b);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (!buffer.hasRemaining()) {
                flush();
            }
            int count = Math.min(length - done, buffer.remaining());
            buffer.put(bytes, offset + done, count);
            done += count;
        }
    }

    @Override
    public void flush() throws IOException {
        buffer.flip();
        try {
            while (buffer.hasRemaining()) {
                // The parent process may have given us a non-blocking pipe, which takes nothing while it is full.
                if (channel.write(buffer) == 0) {
                    LockSupport.parkNanos(1_000_000);
                }
            }
        } catch (IOException failure) {
            if (kind != StreamKind.PIPE) {
                throw new FileSystemException(name, null, failure.getMessage());
            }
            if (needsReader) {
                throw new ClosedPipeException(failure);
            }
        } finally {
            buffer.clear();
        }
    }
}
