package dev.cairn.core.internal.io;

import dev.cairn.core.internal.tree.SystemErrors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** What the kinds of real file have in common: finishing short reads and writes, and naming the file in failures. */
abstract class PositionalFile implements DiskFile {
    final Path path;

    PositionalFile(Path path) {
        this.path = path;
    }

    abstract int readSome(ByteBuffer into, long position) throws IOException;

    abstract int writeSome(ByteBuffer from, long position) throws IOException;

    abstract void force() throws IOException;

    abstract void cut(long length) throws IOException;

    @Override
    public final int read(ByteBuffer into, long position) throws IOException {
        int total = 0;
        try {
            int count;
            while (into.hasRemaining() && (count = readSome(into, position + total)) >= 0) {
                total += count;
            }
        } catch (IOException failure) {
            throw Failures.naming(path, failure);
        }
        return total;
    }

    @Override
    public final void write(ByteBuffer from, long position) throws IOException {
        try {
            for (long at = position; from.hasRemaining(); ) {
                at += writeSome(from, at);
            }
        } catch (IOException failure) {
            throw Failures.naming(path, failure);
        }
    }

    @Override
    public final void truncate(long length) throws IOException {
        try {
            cut(length);
        } catch (IOException failure) {
            throw Failures.naming(path, failure);
        }
    }

    @Override
    public final void sync() throws IOException {
        try {
            force();
        } catch (IOException failure) {
            throw SystemErrors.isUnsupported(failure)
                    ? new SyncUnsupportedException(path, failure)
                    : Failures.naming(path, failure);
        }
    }
}
