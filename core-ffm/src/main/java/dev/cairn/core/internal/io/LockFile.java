package dev.cairn.core.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The open lock file, which is empty or holds an {@link OwnerRecord} padded with zeros. The channel is the asynchronous
 * one, because no interrupt closes that. Nothing is synced, since no owner outlives the machine.
 */
final class LockFile implements Closeable {
    /** Far beyond the record, so that the file can be read and copied where locks are mandatory. */
    static final long FIRST_LOCKED_BYTE = 1L << 30;

    private static final int RECORD_BYTES = 256;

    private final Path path;
    private final AsynchronousFileChannel channel;

    LockFile(Path path) throws IOException {
        this.path = path;
        this.channel = AsynchronousFileChannel.open(path, Set.of(CREATE, READ, WRITE), new CallerRunsExecutor());
    }

    Path path() {
        return path;
    }

    /** Takes a POSIX lock, or returns null if someone else has that byte. */
    @Nullable
    FileLock tryLockByte(long position) throws IOException {
        try {
            return channel.tryLock(position, 1, false);
        } catch (OverlappingFileLockException heldInThisJvm) {
            // A copy of a directory that was made of hard links shares its lock file with the original.
            return null;
        } catch (IOException noLocksHere) {
            throw Failures.naming(path, new IOException("cannot be locked: " + noLocksHere.getMessage(), noLocksHere));
        }
    }

    /** Returns the empty string if there is no record. */
    String readRecord() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(RECORD_BYTES);
        while (bytes.hasRemaining() && result(channel.read(bytes, bytes.position())) > 0) {
            // A read may be short.
        }
        int length = bytes.position();
        while (length > 0 && bytes.get(length - 1) == 0) {
            length--;
        }
        return new String(bytes.array(), 0, length, ISO_8859_1);
    }

    /** Returns false if it could not be written. A store on a full disk must still open, so that space can be freed. */
    boolean tryWriteRecord(String record) {
        assert record.length() <= RECORD_BYTES : record;
        ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(record.getBytes(ISO_8859_1), RECORD_BYTES));
        try {
            while (bytes.hasRemaining()) {
                result(channel.write(bytes, bytes.position()));
            }
            return true;
        } catch (IOException full) {
            return false;
        }
    }

    /** Keeps the file's block if it can, so that the next record finds room on a full disk. */
    void blankRecord() throws IOException {
        if (!tryWriteRecord("")) {
            // A file system that copies on write needs space even to overwrite.
            channel.truncate(0);
        }
    }

    private int result(Future<Integer> done) throws IOException {
        if (done.state() == Future.State.SUCCESS) {
            return done.resultNow();
        }
        Throwable cause = done.exceptionNow();
        throw Failures.naming(path, cause instanceof IOException failure ? failure : new IOException(cause));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
