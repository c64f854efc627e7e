package dev.cairn.index.internal.log;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A segment, mapped so that reading a record takes no system call. Safe for many threads, also while it closes. */
@SuppressWarnings("MustBeClosedChecker") // The segment owns its arena.
final class MappedSegment implements AutoCloseable {
    private static final ValueLayout.OfLong HEAD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final Path path;
    private final Arena arena = Arena.ofShared();
    private final MemorySegment bytes;

    /** Where its records end. */
    volatile long end;

    MappedSegment(Path path, long end) throws IOException {
        this.path = path;
        this.end = end;
        try (FileChannel channel = FileChannel.open(path)) {
            bytes = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
        }
    }

    long capacity() {
        return bytes.byteSize();
    }

    /** Asks for a record's cache lines, of which a typical one spans four, and does not wait for them. */
    void prefetch(int offset, RecordBuffer into) {
        boolean wasInterrupted = Thread.currentThread().isInterrupted();
        try {
            into.touched ^= bytes.get(JAVA_BYTE, offset) ^ touchLinesAfter(offset);
        } catch (IllegalStateException closed) {
            undoInterrupt(wasInterrupted);
        }
    }

    private int touchLinesAfter(int offset) {
        long last = Math.max(offset, Math.min(end, capacity()) - 1);
        return bytes.get(JAVA_BYTE, Math.min(offset + 64L, last))
                ^ bytes.get(JAVA_BYTE, Math.min(offset + 128L, last))
                ^ bytes.get(JAVA_BYTE, Math.min(offset + 192L, last));
    }

    /** The JVM interrupts a thread that it catches inside a closing arena, which would close the caller's channels. */
    private static void undoInterrupt(boolean wasInterrupted) {
        if (!wasInterrupted) {
            Thread.interrupted();
        }
    }

    /** Returns false if the segment has been closed. */
    boolean read(int offset, RecordBuffer into) throws StoreFormatException {
        boolean wasInterrupted = Thread.currentThread().isInterrupted();
        try {
            long head = bytes.get(HEAD, offset);
            // Asked for now, they arrive with the length and not after it.
            into.touched = touchLinesAfter(offset);
            int length = Frame.length((int) head);
            if (length > 0 && length <= Math.min(Frame.MAX_PAYLOAD_BYTES, capacity() - offset - Frame.BYTES)) {
                MemorySegment.copy(bytes, JAVA_BYTE, (long) offset + Frame.BYTES, into.prepare(length), 0, length);
                if (into.checksum() == (int) (head >>> 32)) {
                    return true;
                }
            }
        } catch (IllegalStateException closed) {
            undoInterrupt(wasInterrupted);
            return false;
        }
        throw new StoreFormatException(path, Problem.DAMAGED, offset, "expected a record with a matching checksum");
    }

    void load(int offset, int length) {
        bytes.asSlice(offset, length).load();
    }

    @Override
    public void close() {
        arena.close();
    }
}
