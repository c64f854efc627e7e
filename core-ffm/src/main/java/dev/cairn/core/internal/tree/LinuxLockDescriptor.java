package dev.cairn.core.internal.tree;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A descriptor that takes an open-file-description lock. Such a lock conflicts with POSIX locks, but closing another
 * descriptor of the file does not drop it. Any thread may call, one at a time.
 */
public final class LinuxLockDescriptor implements AutoCloseable {
    // struct flock: i16 type, i16 whence, i64 start, i64 length, i32 pid
    private static final int FLOCK_BYTES = 32;
    private static final int FLOCK_TYPE = 0;
    private static final int FLOCK_START = 8;
    private static final short F_WRLCK = 1;
    private static final short F_UNLCK = 2;

    private final Path file;
    private final long firstByte;
    private final int descriptor;
    private boolean closed;

    public enum Answer {
        TAKEN,
        HELD_BY_ANOTHER,
        /** The kernel, the file system or a container's profile does not give this kind of lock. */
        UNSUPPORTED
    }

    /** Whether this JVM can make the system calls for this file. */
    public static boolean isAvailableFor(Path file) {
        return file.getFileSystem().equals(FileSystems.getDefault()) && DirectoryReader.isNativeAvailable();
    }

    /** Opens a file that exists. The lock will cover everything from {@code firstByte} on. */
    public LinuxLockDescriptor(Path file, long firstByte) throws IOException {
        this.file = file;
        this.firstByte = firstByte;
        byte[] path = PathBytes.of(file.toAbsolutePath());
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment cString = arena.allocateFrom(JAVA_BYTE, Arrays.copyOf(path, path.length + 1));
            descriptor = new Syscalls(arena).openForLocking(cString.address());
        }
        if (descriptor < 0) {
            throw Errno.toException(-descriptor, file.toString());
        }
    }

    /** Asks for the exclusive lock, without waiting. */
    public Answer tryLock() {
        return switch (-setLock(F_WRLCK)) {
            case 0 -> Answer.TAKEN;
            case Errno.EAGAIN, Errno.EACCES -> Answer.HELD_BY_ANOTHER;
            default -> Answer.UNSUPPORTED;
        };
    }

    /** Releases the lock, if it is held. */
    public void unlock() throws IOException {
        int result = setLock(F_UNLCK);
        if (result < 0) {
            throw Errno.toException(-result, file.toString());
        }
    }

    private int setLock(short type) {
        if (closed) {
            throw new IllegalStateException(file + " is closed");
        }
        try (Arena arena = Arena.ofConfined()) {
            // The other fields stay zero: from the start of the file, to its end, and the pid that this call demands.
            MemorySegment flock = arena.allocate(FLOCK_BYTES, 8);
            flock.asByteBuffer()
                    .order(ByteOrder.nativeOrder())
                    .putShort(FLOCK_TYPE, type)
                    .putLong(FLOCK_START, firstByte);
            return new Syscalls(arena).setLock(descriptor, flock.address());
        }
    }

    @Override
    public void close() {
        if (!closed) {
            // A child between fork and exec shares the description, and would keep the lock through a mere close.
            setLock(F_UNLCK);
            closed = true;
            try (Arena arena = Arena.ofConfined()) {
                new Syscalls(arena).close(descriptor);
            }
        }
    }
}
