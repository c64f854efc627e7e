package dev.cairn.dbfile.internal.format;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cairn.core.internal.io.ChannelFile;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file that cannot be mapped, as on some FUSE file systems, with a mapped copy that stands in for it. The copy is a
 * nameless file in the temporary directory. Writes go to both, so that readers of the mapping see them.
 */
record MappedCopy(DiskFile original, MemorySegment copy) implements DiskFile {
    private static final int CHUNK_BYTES = 1 << 20;

    /** Copies a file and maps the copy. All its blocks are written, so a later write cannot meet a full disk. */
    static MemorySegment map(FileChannel original, long length, Arena arena) throws IOException {
        Path name = Files.createTempFile("cairn-", ".copy");
        try (FileChannel channel = FileChannel.open(name, READ, WRITE, DELETE_ON_CLOSE)) {
            DiskFile copy = new ChannelFile(name, channel);
            ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
            for (long at = 0; at < length; at += chunk.limit()) {
                if (original.read(chunk.clear().limit((int) Math.min(CHUNK_BYTES, length - at)), at) < 0) {
                    throw new IOException("it was cut short while it was read");
                }
                copy.write(chunk.flip(), at);
            }
            return channel.map(FileChannel.MapMode.READ_WRITE, 0, length, arena);
        }
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        return original.read(into, position);
    }

    @Override
    public void write(ByteBuffer from, long position) throws IOException {
        MemorySegment written = MemorySegment.ofBuffer(from);
        original.write(from, position);
        copy.asSlice(position).copyFrom(written);
    }

    @Override
    public void truncate(long length) throws IOException {
        original.truncate(length);
    }

    @Override
    public void sync() throws IOException {
        original.sync();
    }

    @Override
    public void close() throws IOException {
        original.close();
    }
}
