package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.Future;

/**
 * A {@link DiskFile} that no interrupt closes. It uses the asynchronous channel, because that is the JDK's only file
 * that ignores interrupts, can sync data alone, and keeps a name's bytes. Its executor runs each task in the calling
 * thread, so nothing here is in fact asynchronous.
 */
sealed class SharedFile extends PositionalFile permits LockFile {
    final AsynchronousFileChannel channel;

    SharedFile(Path file, OpenOption... options) throws IOException {
        super(file);
        channel = AsynchronousFileChannel.open(file, Set.of(options), new CallerRunsExecutor());
    }

    @Override
    int readSome(ByteBuffer into, long position) throws IOException {
        return result(channel.read(into, position));
    }

    @Override
    int writeSome(ByteBuffer from, long position) throws IOException {
        return result(channel.write(from, position));
    }

    private static int result(Future<Integer> done) throws IOException {
        if (done.state() == Future.State.SUCCESS) {
            return done.resultNow();
        }
        throw done.exceptionNow() instanceof IOException failure ? failure : new IOException(done.exceptionNow());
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
