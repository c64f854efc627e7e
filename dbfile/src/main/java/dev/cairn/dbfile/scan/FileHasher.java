package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.format.TimeBlob;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hashes the files that entries describe, on one thread. A file that no longer matches its entry gets no digest. */
final class FileHasher implements Closeable {
    private static final int CHUNK_BYTES = 64 * 1024;

    private final DirectoryReader reader;
    private final MessageDigest hasher;
    private final ReadListener readListener;
    private final FileStatus status = new FileStatus();
    private final byte[] chunk = new byte[CHUNK_BYTES];
    private byte @Nullable [] directory;

    interface ReadListener {
        /** Counts bytes as they are read, and returns false to give up. */
        boolean bytesRead(int bytes);
    }

    FileHasher(Path root, HashAlgorithm algorithm, ReadListener readListener) throws IOException {
        this.hasher = algorithm.newMessageDigest();
        this.readListener = readListener;
        this.reader = DirectoryReader.open(root);
    }

    /**
     * Checks that the file is still as its entry says, and hashes it if asked to.
     *
     * @return null if all is well, and then {@link #digest} has the result
     * @throws IOException only for a damaged entry or a cancellation
     */
    @Nullable
    Skipped examine(EntryCursor entry, boolean readContent) throws IOException {
        BytePath path = entry.path();
        byte[] bytes = path.toBytes();
        try {
            byte[] name = enterParent(bytes);
            // Checking the status first keeps us from opening a device or a pipe that has taken the file's name.
            reader.stat(name, status);
            boolean unchanged =
                    statusMatches(entry) && (!readContent || (hash(name, entry.sizeBytes()) && statusMatches(entry)));
            return unchanged ? null : new Skipped(path, Skipped.Reason.CHANGED, Optional.empty());
        } catch (SnapshotFormatException | ScanCancelledException fatal) {
            throw fatal;
        } catch (IOException failure) {
            return Skipped.because(bytes, failure);
        }
    }

    byte[] digest() {
        return hasher.digest();
    }

    /** Moves the reader to the directory that holds a file, and returns the file's name in it. */
    private byte[] enterParent(byte[] path) throws IOException {
        if (!PathBytes.isBelowRoot(path)) {
            throw new IOException("the path does not stay below the root");
        }
        int nameStart = PathOrder.nameStart(path, path.length);
        int parentEnd = Math.max(0, nameStart - 1);
        if (directory == null || !Arrays.equals(directory, 0, directory.length, path, 0, parentEnd)) {
            byte[] parent = Arrays.copyOf(path, parentEnd);
            directory = null;
            reader.enter(parent);
            directory = parent;
        }
        return Arrays.copyOfRange(path, nameStart, path.length);
    }

    /** Returns whether the content had the expected length, and leaves the file's status as it was afterwards. */
    private boolean hash(byte[] name, long sizeBytes) throws IOException {
        hasher.reset();
        long total = 0;
        try (DirectoryReader.OpenFile file = reader.openFile(name)) {
            // Stopping at the expected size saves the read that would find the end. If the file has grown, the status
            // taken afterwards shows it.
            do {
                int count = file.read(chunk);
                if (count < 0) {
                    break;
                }
                hasher.update(chunk, 0, count);
                total += count;
                if (!readListener.bytesRead(count)) {
                    throw new ScanCancelledException();
                }
            } while (total < sizeBytes);
            file.stat(status);
        }
        return total == sizeBytes;
    }

    private boolean statusMatches(EntryCursor entry) throws SnapshotFormatException {
        return status.isRegularFile()
                && status.sizeBytes() == entry.sizeBytes()
                && TimeBlob.clamp(status.modifiedSeconds()) == entry.modifiedSeconds()
                && status.modifiedNanos() == entry.modifiedNanos();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
