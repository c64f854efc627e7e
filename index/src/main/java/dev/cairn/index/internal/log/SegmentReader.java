package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a segment in order, trusting nothing in it. It does not map, since a bad sector would then be a signal. */
final class SegmentReader implements Closeable {
    static final long NONE = -1;

    private static final int WINDOW_BYTES = 128 * 1024;

    private final Path path;
    private final long logId;
    private final long number;
    private final long length;
    private final DiskFile file;
    private ByteBuffer window =
            ByteBuffer.allocate(WINDOW_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    private long windowStart;
    private boolean followsSync;

    SegmentReader(LogFiles files, long logId, long number) throws IOException {
        this.path = files.segment(number);
        this.logId = logId;
        this.number = number;
        this.length = Math.min(Files.size(path), Integer.MAX_VALUE);
        this.file = files.disk().openShared(path);
    }

    /** Visits the intact records from {@code from} on, and returns where they stop. */
    long visit(long from, long limit, RecordLog.Visitor visitor) throws IOException {
        RecordBuffer record = new RecordBuffer();
        long at = from;
        for (; at < limit && read(at, record); at += Frame.BYTES + record.length()) {
            if (record.length() > 0) {
                visitor.visit(Frame.location(number, at), record);
            }
        }
        return at;
    }

    /** Visits a segment that is known to have records up to {@code end}. */
    void visitWhole(long end, RecordLog.Visitor visitor) throws IOException {
        long stop = visit(LogFiles.SEGMENT.sizeBytes(), end, visitor);
        if (stop != end) {
            throw damaged(stop);
        }
    }

    /** Whether there is an intact record here. */
    boolean read(long at, RecordBuffer into) throws IOException {
        if (!fill(at, Frame.BYTES)) {
            return false;
        }
        long head = window.getLong((int) (at - windowStart));
        int payloadBytes = Frame.length((int) head);
        if ((int) head == 0
                || payloadBytes > Frame.MAX_PAYLOAD_BYTES
                || window.getInt((int) (at - windowStart) + Frame.CHECK)
                        != Frame.check(logId, Frame.location(number, at), head)
                || !fill(at, Frame.BYTES + payloadBytes)) {
            return false;
        }
        followsSync = (int) head < 0;
        window.get((int) (at - windowStart) + Frame.BYTES, into.prepare(payloadBytes), 0, payloadBytes);
        return into.checksum() == (int) (head >>> 32);
    }

    /** The first intact record from {@code from} on, or with {@code afterSync} the first that follows a sync. */
    long findRecord(long from, boolean afterSync) throws IOException {
        RecordBuffer record = new RecordBuffer();
        for (long at = from; fill(at, Frame.BYTES); at++) {
            if (window.getLong((int) (at - windowStart)) == 0) {
                at += 4; // No frame begins with four zeros, and the unused end of a segment is all zeros.
            } else if (read(at, record) && (followsSync || !afterSync)) {
                return at;
            }
        }
        return NONE;
    }

    private boolean fill(long at, int needed) throws IOException {
        if (at + needed > length) {
            return false;
        }
        if (at < windowStart || at + needed > windowStart + window.limit()) {
            if (needed > window.capacity()) {
                window = ByteBuffer.allocate(needed).order(ByteOrder.LITTLE_ENDIAN);
            }
            windowStart = at;
            file.read(window.clear(), at);
            window.flip();
        }
        return at + needed <= windowStart + window.limit();
    }

    StoreFormatException damaged(long at) {
        return new StoreFormatException(path, Problem.DAMAGED, at, "expected a record with a matching checksum");
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
