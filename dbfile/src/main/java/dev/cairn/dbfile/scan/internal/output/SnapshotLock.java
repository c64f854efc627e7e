package dev.cairn.dbfile.scan.internal.output;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cairn.core.internal.io.Inode;
import dev.cairn.dbfile.internal.format.Header;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A writer's lock on the snapshot file itself, so no lock file stays. With no file or no locks, it does nothing. */
final class SnapshotLock implements Closeable {
    private static final long PAUSE_NANOS = 10_000_000;
    private static final int MAX_ATTEMPTS = 6000;

    private final @Nullable FileChannel channel;

    private SnapshotLock(@Nullable FileChannel channel) {
        this.channel = channel;
    }

    static SnapshotLock take(Path snapshot) throws IOException {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            Inode locked;
            FileChannel channel;
            try {
                locked = Inode.require(snapshot);
                channel = FileChannel.open(snapshot, READ, WRITE);
            } catch (NoSuchFileException none) {
                return new SnapshotLock(null);
            } catch (AccessDeniedException readOnly) {
                return new SnapshotLock(Files.isReadable(snapshot) ? FileChannel.open(snapshot) : null);
            }
            boolean taken = false;
            try {
                // The previous holder of the lock may have replaced the file. Then the new file must be locked instead.
                taken = tryLock(channel) && locked.isAt(snapshot);
                if (taken) {
                    return new SnapshotLock(channel);
                }
            } finally {
                if (!taken) {
                    channel.close();
                }
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        throw new FileSystemException(snapshot.toString(), null, "another program has kept it locked for a minute");
    }

    private static boolean tryLock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisJvm) {
            return false;
        } catch (IOException noLocksHere) {
            return true;
        }
    }

    /** The header's checksum, or null without a file. Closing another descriptor to read it would drop the lock. */
    @Nullable
    Integer checksum() throws IOException {
        if (channel == null) {
            return null;
        }
        ByteBuffer word = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        channel.read(word, Header.CHECKSUM);
        return word.getInt(0);
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }
}
