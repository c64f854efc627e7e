package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A {@link DiskFile} on a channel. An interrupt closes it, so it suits a file that serves one task. */
public final class ChannelFile implements DiskFile {
    private final Path file;
    private final FileChannel channel;

    /** Takes ownership of the channel. */
    public ChannelFile(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        int total = 0;
        try {
            int count;
            while (into.hasRemaining() && (count = channel.read(into, position + total)) >= 0) {
                total += count;
            }
        } catch (IOException failure) {
            throw Failures.naming(file, failure);
        }
        return total;
    }

    @Override
    public void write(ByteBuffer from, long position) throws IOException {
        try {
            for (long at = position; from.hasRemaining(); ) {
                at += channel.write(from, at);
            }
        } catch (IOException failure) {
            throw Failures.naming(file, failure);
        }
    }

    @Override
    public void sync() throws IOException {
        try {
            channel.force(true);
        } catch (IOException failure) {
            throw Failures.naming(file, failure);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
