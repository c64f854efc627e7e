package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A {@link DiskFile} on a channel. An interrupt closes it, so it suits a file that serves one task. */
public final class ChannelFile extends PositionalFile {
    private final FileChannel channel;

    /** Takes ownership of the channel. */
    public ChannelFile(Path file, FileChannel channel) {
        super(file);
        this.channel = channel;
    }

    @Override
    int readSome(ByteBuffer into, long position) throws IOException {
        return channel.read(into, position);
    }

    @Override
    int writeSome(ByteBuffer from, long position) throws IOException {
        return channel.write(from, position);
    }

    @Override
    void force() throws IOException {
        channel.force(true);
    }

    @Override
    void cut(long length) throws IOException {
        channel.truncate(length);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
