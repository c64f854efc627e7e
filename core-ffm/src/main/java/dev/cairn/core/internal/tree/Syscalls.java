package dev.cairn.core.internal.tree;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout.PathElement;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;

/**
 * The Linux system calls that a walk and a lock need, for one thread. Each returns its result, or minus {@code errno}.
 *
 * <p>All go through the C library's {@code syscall}: one handle links several times faster than one per call, and it
 * works with libraries that lack a wrapper for {@code statx} or {@code getdents64}.
 */
final class Syscalls {
    static final int AT_FDCWD = -100;
    static final int STATX_BYTES = 256;

    private static final LinuxAbi ABI = Objects.requireNonNull(LinuxAbi.current());
    private static final int OPENAT2 = 437;
    private static final int OPEN_HOW_BYTES = 24;

    private static final int F_OFD_SETLK = 37;
    private static final int O_WRONLY = 01;
    private static final int O_NOCTTY = 0400;
    private static final int O_NONBLOCK = 04000;
    private static final int O_NOATIME = 01000000;
    private static final int O_CLOEXEC = 02000000;
    private static final int O_PATH = 010000000;
    private static final int RESOLVE_NO_SYMLINKS = 0x04;
    private static final int AT_SYMLINK_NOFOLLOW = 0x100;
    private static final int AT_NO_AUTOMOUNT = 0x800;
    private static final int AT_EMPTY_PATH = 0x1000;
    private static final int STATX_BASIC_STATS = 0x7FF;
    private static final int STATX_BTIME = 0x800;

    /** The kernel takes a lease away after 45 seconds, unless it has been set up otherwise. */
    private static final Duration LEASE_PATIENCE = Duration.ofSeconds(60);

    /** For a network file system that is reconnecting. Some of the kernel's own files are never ready. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private static final long FIRST_PAUSE_NANOS = 1_000_000;
    private static final long LONGEST_PAUSE_NANOS = 200_000_000;

    private static final long ERRNO_OFFSET =
            Linker.Option.captureStateLayout().byteOffset(PathElement.groupElement("errno"));
    private static final MethodHandle SYSCALL = link();

    // Old kernels lack these calls, and some container profiles forbid them.
    private static final boolean HAS_STATX;
    private static final boolean HAS_OPENAT2;

    static {
        try (Arena arena = Arena.ofConfined()) {
            Syscalls calls = new Syscalls(arena);
            long root = arena.allocateFrom("/").address();
            HAS_STATX =
                    calls.stat(AT_FDCWD, root, arena.allocate(STATX_BYTES, 8).address()) == 0;
            int descriptor = calls.openWithoutLinks(AT_FDCWD, root, true);
            HAS_OPENAT2 = descriptor >= 0;
            if (HAS_OPENAT2) {
                calls.close(descriptor);
            }
        }
    }

    private final MemorySegment callState;
    private final MemorySegment openForListing;
    private final MemorySegment openForTraversal;

    Syscalls(Arena arena) {
        // Global memory spares each call from pinning the arena. It is safe, since the calling thread closes that.
        callState = asGlobal(arena.allocate(Linker.Option.captureStateLayout()));
        openForListing = openHow(arena, directoryFlags(false));
        openForTraversal = openHow(arena, directoryFlags(true));
    }

    static boolean areUsable() {
        return HAS_STATX;
    }

    static boolean hasOpenat2() {
        return HAS_OPENAT2;
    }

    /** Opens a directory, following links. */
    int openRoot(long path) {
        return (int) call(ABI.openat(), AT_FDCWD, path, directoryFlags(false), 0, 0);
    }

    /**
     * Opens a directory that is any number of names away, through no link. Needs {@link #hasOpenat2}.
     *
     * @param traverseOnly whether it is only on the way to another, and so need not be readable
     */
    int openWithoutLinks(int directory, long path, boolean traverseOnly) {
        MemorySegment how = traverseOnly ? openForTraversal : openForListing;
        return (int) call(OPENAT2, directory, path, how.address(), OPEN_HOW_BYTES, 0);
    }

    /** Opens a directory that is one name away, and not a link. */
    int openChild(int directory, long name, boolean traverseOnly) {
        return (int) call(ABI.openat(), directory, name, directoryFlags(traverseOnly) | ABI.noFollowFlag(), 0, 0);
    }

    /**
     * Opens a file for reading. It does not block if a pipe has just taken the file's name. It does wait for a lease,
     * as Samba and NFS servers hold them: the first attempt has the kernel ask the holder to let go.
     */
    int openFile(int directory, long name) {
        int flags = O_CLOEXEC | O_NONBLOCK | O_NOCTTY | ABI.noFollowFlag();
        // Only a file's owner and root may read it without changing its access time.
        int opened = (int) callFor(LEASE_PATIENCE, ABI.openat(), directory, name, flags | O_NOATIME, 0, 0);
        return isRefusedOption(opened)
                ? (int) callFor(LEASE_PATIENCE, ABI.openat(), directory, name, flags, 0, 0)
                : opened;
    }

    /** Whether a call failed for a flag that it can do without, so that it is worth repeating without the flag. */
    private static boolean isRefusedOption(int result) {
        return result == -Errno.EPERM || result == -Errno.EINVAL || result == -Errno.EOPNOTSUPP;
    }

    int readLink(int directory, long name, long buffer, int capacity) {
        return (int) call(ABI.readlinkat(), directory, name, buffer, capacity, 0);
    }

    /** Opens a file that exists, following links, in the mode that an exclusive lock needs. */
    int openForLocking(long path) {
        return (int) call(ABI.openat(), AT_FDCWD, path, O_WRONLY | O_CLOEXEC | O_NOCTTY, 0, 0);
    }

    /** Takes or releases a lock of the open file description, without waiting. */
    int setLock(int file, long flock) {
        return (int) callFor(Duration.ZERO, ABI.fcntl(), file, F_OFD_SETLK, flock, 0, 0);
    }

    int getdents(int directory, long buffer, int capacity) {
        return (int) call(ABI.getdents64(), directory, buffer, capacity, 0, 0);
    }

    /** Calls {@code statx} without following a link. An empty name stands for the descriptor itself. */
    int stat(int descriptor, long name, long statx) {
        int flags = AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_EMPTY_PATH;
        int result = (int) call(ABI.statx(), descriptor, name, flags, STATX_BASIC_STATS | STATX_BTIME, statx);
        return isRefusedOption(result)
                ? (int) call(ABI.statx(), descriptor, name, flags, STATX_BASIC_STATS, statx)
                : result;
    }

    int read(int file, long buffer, int capacity) {
        return (int) call(ABI.read(), file, buffer, capacity, 0, 0);
    }

    /** Ignores errors, since nothing is written through these descriptors, and even {@code EINTR} frees one. */
    void close(int descriptor) {
        callOnce(ABI.close(), descriptor, 0, 0, 0, 0);
    }

    private long call(long number, long a, long b, long c, long d, long e) {
        return callFor(PATIENCE, number, a, b, c, d, e);
    }

    private long callFor(Duration patience, long number, long a, long b, long c, long d, long e) {
        long result = callOnce(number, a, b, c, d, e);
        return result == -Errno.EINTR || result == -Errno.EAGAIN
                ? repeat(result, patience, number, a, b, c, d, e)
                : result;
    }

    /** Repeats a call at once after a signal, and after a pause for as long as it says to try again. */
    private long repeat(long first, Duration patience, long number, long a, long b, long c, long d, long e) {
        long deadline = System.nanoTime() + patience.toNanos();
        long pauseNanos = FIRST_PAUSE_NANOS;
        long result = first;
        while (result == -Errno.EINTR || result == -Errno.EAGAIN) {
            if (result == -Errno.EAGAIN) {
                if (System.nanoTime() - deadline >= 0 || Thread.currentThread().isInterrupted()) {
                    break;
                }
                LockSupport.parkNanos(pauseNanos);
                pauseNanos = Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS);
            }
            result = callOnce(number, a, b, c, d, e);
        }
        return result;
    }

    private long callOnce(long number, long a, long b, long c, long d, long e) {
        long result;
        try {
            result = (long) SYSCALL.invokeExact(callState, number, a, b, c, d, e);
        } catch (RuntimeException | Error failure) {
            throw failure;
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
        return result >= 0 ? result : -callState.get(ValueLayout.JAVA_INT, ERRNO_OFFSET);
    }

    private static int directoryFlags(boolean traverseOnly) {
        return O_CLOEXEC | ABI.directoryFlag() | (traverseOnly ? O_PATH : 0);
    }

    /** A {@code struct open_how}: flags, mode and resolve, each a u64. */
    private static MemorySegment openHow(Arena arena, int flags) {
        MemorySegment how = arena.allocate(OPEN_HOW_BYTES, 8);
        how.set(JAVA_LONG, 0, flags);
        how.set(JAVA_LONG, 16, RESOLVE_NO_SYMLINKS);
        return how;
    }

    @SuppressWarnings("restricted")
    private static MemorySegment asGlobal(MemorySegment segment) {
        return MemorySegment.ofAddress(segment.address()).reinterpret(segment.byteSize());
    }

    @SuppressWarnings("restricted")
    private static MethodHandle link() {
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(
                linker.defaultLookup().findOrThrow("syscall"),
                FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG),
                Linker.Option.firstVariadicArg(1),
                Linker.Option.captureCallState("errno"));
    }
}
