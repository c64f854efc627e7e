package dev.cairn.dbfile.scan.internal.hash;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.scan.internal.walk.RootLocation;
import dev.cairn.dbfile.scan.internal.walk.TreeMounts;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Looks at files below a root and hashes them, on one thread. A file that changes while it is read gets no digest. */
public final class FileHasher implements Closeable {
    private static final int CHUNK_BYTES = 64 * 1024;

    private final RootLocation root;
    private final DirectoryReader reader;
    private final MessageDigest hasher;
    private final TreeMounts mounts;
    private final SharedDigests shared;
    private final ReadListener readListener;
    private final FileStatus before = new FileStatus();
    private final FileStatus after = new FileStatus();
    private final byte[] chunk = new byte[CHUNK_BYTES];
    private byte @Nullable [] directory;
    private byte[] name = {};

    interface ReadListener {
        /** Counts bytes that were read, or whose digest was known. It may throw to end the reading. */
        void countBytes(long bytes);

        /** Counts a file that has been read to its end. One whose digest was known under another name has not. */
        void countFileRead(long sizeBytes);
    }

    FileHasher(
            RootLocation root,
            HashAlgorithm algorithm,
            TreeMounts mounts,
            SharedDigests shared,
            ReadListener readListener)
            throws IOException {
        this.hasher = algorithm.newMessageDigest();
        this.mounts = mounts;
        this.shared = shared;
        this.readListener = readListener;
        this.root = root;
        this.reader = root.openReader();
    }

    /** Describes a file. The status is valid until the next call. */
    FileStatus stat(byte[] path) throws IOException {
        name = enterParent(path);
        reader.stat(name, before);
        return before;
    }

    /** Moves the reader to the directory that holds a file, and returns the file's name in it. */
    private byte[] enterParent(byte[] path) throws IOException {
        if (PathOrder.isRoot(path, path.length)) {
            enter(new byte[0]);
            return root.name();
        }
        if (!root.isDirectory()) {
            // The root is a file, so the reader is in its parent directory, whose other files are no part of the tree.
            throw new NotDirectoryException(PathBytes.decode(root.name()));
        }
        if (!PathBytes.isBelowRoot(path)) {
            throw new IOException("the path does not stay below the root");
        }
        int nameStart = PathOrder.nameStart(path, path.length);
        int parentEnd = Math.max(0, nameStart - 1);
        if (directory == null || !Arrays.equals(directory, 0, directory.length, path, 0, parentEnd)) {
            enter(Arrays.copyOf(path, parentEnd));
        }
        return Arrays.copyOfRange(path, nameStart, path.length);
    }

    private void enter(byte[] path) throws IOException {
        directory = null;
        reader.enter(path);
        directory = path;
    }

    /** The names in a directory. The root's path is empty. */
    List<byte[]> list(byte[] path) throws IOException {
        enter(path);
        return reader.list();
    }

    /** The digest of the regular file that {@link #stat} has just described, or null if it has changed since. */
    public byte @Nullable [] digest() throws IOException {
        assert before.isRegularFile() : "the mode " + Integer.toOctalString(before.mode());
        if (before.inode() == 0 || (before.linkCount() <= 1 && !mounts.isMountedTwice(before.device()))) {
            return read();
        }
        ReentrantLock lock = shared.lockOf(before);
        lock.lock();
        try {
            byte[] digest = shared.get(before);
            if (digest != null) {
                readListener.countBytes(before.sizeBytes());
                return digest;
            }
            digest = read();
            if (digest != null && after.inode() == before.inode()) {
                shared.put(before, digest);
            }
            return digest;
        } finally {
            lock.unlock();
        }
    }

    private byte @Nullable [] read() throws IOException {
        hasher.reset();
        long total = 0;
        try (DirectoryReader.OpenFile file = reader.openFile(name)) {
            // Stopping at the expected size saves a read. If the file has grown, the status afterwards shows it.
            do {
                int count = file.read(chunk);
                if (count < 0) {
                    break;
                }
                hasher.update(chunk, 0, count);
                total += count;
                readListener.countBytes(count);
            } while (total < before.sizeBytes());
            file.stat(after);
        }
        boolean unchanged = total == before.sizeBytes()
                && after.isRegularFile()
                && after.sizeBytes() == total
                && after.modifiedSeconds() == before.modifiedSeconds()
                && after.modifiedNanos() == before.modifiedNanos();
        if (!unchanged) {
            return null;
        }
        readListener.countFileRead(total);
        return hasher.digest();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
