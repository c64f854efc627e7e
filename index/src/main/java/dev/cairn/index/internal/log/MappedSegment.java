package dev.cairn.index.internal.log;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.memory.ReadAhead;
import dev.cairn.core.internal.tree.SystemErrors;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/**
 * A segment, mapped so that reading a record takes no system call. Safe for many threads, also while it closes.
 *
 * <p>A page that cannot be read does not stop the access that meets it. The JVM skips the access, and throws an {@link
 * InternalError} a little later, at the latest when the thread returns from native code. So a read touches only the
 * pages of its own record, where a skipped access fails the checksum, and then makes the JVM throw while it can catch.
 */
@SuppressWarnings("MustBeClosedChecker") // The segment owns its arena.
final class MappedSegment implements AutoCloseable {
    private static final ValueLayout.OfLong HEAD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final int PAGE_BYTES = 4096;

    private final Path path;
    private final Arena arena = Arena.ofShared();
    private final MemorySegment bytes;

    /** Where the segment's records end. */
    volatile long end;

    MappedSegment(Path path, long end) throws IOException {
        this.path = path;
        this.end = end;
        try (FileChannel channel = FileChannel.open(path)) {
            bytes = channel.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE), arena);
        } catch (IOException failure) {
            throw SystemErrors.isUnsupported(failure)
                    ? new FileSystemException(
                            path.toString(), null, "this file system cannot map files, as a store needs")
                    : failure;
        }
    }

    long capacity() {
        return bytes.byteSize();
    }

    /** Makes the JVM throw any fault that it has put off. Any native call does that, and this one does nothing else. */
    static void raisePendingFault() {
        boolean _ = Thread.holdsLock(HEAD);
    }

    /** Requests the four cache lines of a typical record. The caller must then {@link #raisePendingFault}. */
    void prefetch(int offset, RecordBuffer into) {
        boolean wasInterrupted = Thread.currentThread().isInterrupted();
        try {
            if (offset < capacity()) {
                into.touched ^= bytes.get(JAVA_BYTE, offset) ^ touchLinesAfter(offset);
            }
        } catch (IllegalStateException closed) {
            undoInterrupt(wasInterrupted);
        }
    }

    private int touchLinesAfter(int offset) {
        long last = Math.min(offset | (PAGE_BYTES - 1), capacity() - 1);
        return bytes.get(JAVA_BYTE, Math.min(offset + 64L, last))
                ^ bytes.get(JAVA_BYTE, Math.min(offset + 128L, last))
                ^ bytes.get(JAVA_BYTE, Math.min(offset + 192L, last));
    }

    /** The JVM interrupts a thread that is reading when the arena closes, which would close the caller's channels. */
    private static void undoInterrupt(boolean wasInterrupted) {
        if (!wasInterrupted) {
            Thread.interrupted();
        }
    }

    /** Returns false if the segment has been closed. */
    boolean read(int offset, RecordBuffer into) throws StoreFormatException {
        boolean wasInterrupted = Thread.currentThread().isInterrupted();
        try {
            if (offset <= capacity() - Frame.BYTES && copyIfIntact(offset, into)) {
                return true;
            }
            raisePendingFault();
        } catch (IllegalStateException closed) {
            undoInterrupt(wasInterrupted);
            return false;
        } catch (InternalError fault) {
            throw new StoreFormatException(path, Problem.DAMAGED, offset, "a page cannot be read");
        }
        throw new StoreFormatException(path, Problem.DAMAGED, offset, "expected a record with a matching checksum");
    }

    private boolean copyIfIntact(int offset, RecordBuffer into) {
        long head = bytes.get(HEAD, offset);
        // The record's other cache lines are requested now, so that they arrive together with its length.
        into.touched = touchLinesAfter(offset);
        int length = Frame.length((int) head);
        if (length == 0 || length > Math.min(Frame.MAX_PAYLOAD_BYTES, capacity() - offset - Frame.BYTES)) {
            return false;
        }
        byte[] payload = into.prepare(length);
        // If the buffer already holds this record, a copy that a fault cuts short must still fail the checksum.
        payload[length - 1]++;
        MemorySegment.copy(bytes, JAVA_BYTE, (long) offset + Frame.BYTES, payload, 0, length);
        return into.payloadChecksum() == (int) (head >>> 32);
    }

    /** Maps some pages that have just been written, and so are in memory. */
    void load(int offset, int length) {
        bytes.asSlice(offset, length).load();
    }

    synchronized void turnOffReadAhead() {
        if (arena.scope().isAlive()) {
            ReadAhead.turnOff(bytes);
        }
    }

    @Override
    public synchronized void close() {
        arena.close();
    }
}
