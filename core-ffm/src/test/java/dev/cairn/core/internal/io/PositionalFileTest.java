package dev.cairn.core.internal.io;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PositionalFileTest {
    @Test
    void finishesShortReadsAndWrites(@TempDir Path directory) throws IOException {
        Path path = Files.writeString(directory.resolve("file"), "..");
        try (DiskFile file = new TwoBytesAtATime(path)) {
            file.write(US_ASCII.encode("seven b"), 2);
            assertThat(path).hasContent("..seven b");

            ByteBuffer read = ByteBuffer.allocate(20);
            assertThat(file.read(read, 2)).isEqualTo(7);
            assertThat(US_ASCII.decode(read.flip()).toString()).isEqualTo("seven b");
        }
    }

    private static final class TwoBytesAtATime extends PositionalFile {
        private final FileChannel channel;

        TwoBytesAtATime(Path path) throws IOException {
            super(path);
            channel = FileChannel.open(path, READ, WRITE);
        }

        @Override
        int readSome(ByteBuffer into, long position) throws IOException {
            return advance(into, channel.read(start(into), position));
        }

        @Override
        int writeSome(ByteBuffer from, long position) throws IOException {
            return advance(from, channel.write(start(from), position));
        }

        private static ByteBuffer start(ByteBuffer buffer) {
            return buffer.slice(buffer.position(), Math.min(2, buffer.remaining()));
        }

        private static int advance(ByteBuffer buffer, int count) {
            buffer.position(buffer.position() + Math.max(0, count));
            return count;
        }

        @Override
        void force() throws IOException {
            channel.force(false);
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
}
