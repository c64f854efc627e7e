package dev.cairn.core.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** An open file, addressed by position. Its exceptions name the file. */
public interface DiskFile extends Closeable {

    /** Reads until the buffer is full or the file ends, and returns the number of bytes read. */
    int read(ByteBuffer into, long position) throws IOException;

    /** Writes all that remains in the buffer. */
    void write(ByteBuffer from, long position) throws IOException;

    /** Shortens the file, if it is longer. */
    void truncate(long length) throws IOException;

    /**
     * Makes what was written durable. After a failure, what the file holds is unknown.
     *
     * @throws SyncUnsupportedException if the file system has no way to, in which case nothing is lost
     */
    void sync() throws IOException;

    /** Syncs, unless the file system cannot. This is for files that are worth writing there all the same. */
    default void syncIfSupported() throws IOException {
        try {
            sync();
        } catch (SyncUnsupportedException noWay) {
            // The file is as durable as it can be made.
        }
    }
}
