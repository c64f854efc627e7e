package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Files;

/**
 * Finds the intact records in a segment, and trusts nothing in it. It reads the file instead of mapping it, since a bad
 * sector in a mapping raises a signal. A bad sector reads as zeros here, which are never a record.
 */
final class SegmentReader implements Closeable {
    static final long NONE = -1;

    private static final int WINDOW_BYTES = 128 * 1024;
    private static final int PAGE_BYTES = 4096;
    private static final ByteBuffer ZEROS = ByteBuffer.allocate(16 * 1024);

    private final long logId;
    private final long number;
    private final long length;
    private final DiskFile file;
    private ByteBuffer window =
            ByteBuffer.allocate(WINDOW_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    private long windowStart;
    private long unreadableEnd;
    private boolean followsSync;

    SegmentReader(LogFiles files, long logId, long number) throws IOException {
        this(files, logId, number, Integer.MAX_VALUE);
    }

    /** Takes the file to end at {@code limit}, if it is longer. */
    SegmentReader(LogFiles files, long logId, long number, long limit) throws IOException {
        this.logId = logId;
        this.number = number;
        this.length = Math.min(Files.size(files.segment(number)), limit);
        this.file = files.disk().openForReading(files.segment(number));
    }

    /** Whether there is an intact record here. */
    boolean read(long at, RecordBuffer into) throws IOException {
        if (!fill(at, Frame.BYTES)) {
            return false;
        }
        long head = window.getLong((int) (at - windowStart));
        int check = window.getInt((int) (at - windowStart) + Frame.CHECK);
        return (int) head != 0
                && check == Frame.check(logId, Frame.location(number, at), head)
                && readPayload(at, head, into);
    }

    /**
     * Reads a record whose frame has a bad check, and returns whether its payload is intact. The label confirms the
     * record's place instead of the check. A read by location ignores the check, so lookups accept such a record too.
     */
    boolean readLabelled(Label label, RecordBuffer into) throws IOException {
        if (label.payloadBytes() == 0 || !fill(label.offset(), Frame.BYTES)) {
            return false;
        }
        long head = window.getLong((int) (label.offset() - windowStart));
        return Frame.length((int) head) == label.payloadBytes() && readPayload(label.offset(), head, into);
    }

    private boolean readPayload(long at, long head, RecordBuffer into) throws IOException {
        int payloadBytes = Frame.length((int) head);
        if (payloadBytes > Frame.MAX_PAYLOAD_BYTES || !fill(at, Frame.BYTES + payloadBytes)) {
            return false;
        }
        followsSync = (int) head < 0;
        window.get((int) (at - windowStart) + Frame.BYTES, into.prepare(payloadBytes), 0, payloadBytes);
        return into.payloadChecksum() == (int) (head >>> 32);
    }

    /** Reads a record from the file afresh. A writer may have finished it since it was last looked at. */
    boolean readAgain(long at, RecordBuffer into) throws IOException {
        window.limit(0);
        return read(at, into);
    }

    /** The first intact record from {@code from} on, or with {@code afterSync} the first that follows a sync. */
    long findRecord(long from, boolean afterSync) throws IOException {
        RecordBuffer record = new RecordBuffer();
        for (long at = from; fill(at, Frame.BYTES); at++) {
            if (window.getLong((int) (at - windowStart)) == 0) {
                // No frame begins with four zeros, and the unused end of a segment is all zeros.
                at += countZerosAt(at) - Integer.BYTES;
            } else if (read(at, record) && (followsSync || !afterSync)) {
                return at;
            }
        }
        return NONE;
    }

    /** Counts the zeros from an offset on, but no further than the window goes. */
    private int countZerosAt(long at) {
        int from = (int) (at - windowStart);
        int count = Math.min(window.limit() - from, ZEROS.capacity());
        int firstOther = window.slice(from, count).mismatch(ZEROS.slice(0, count));
        return firstOther < 0 ? count : firstOther;
    }

    boolean metBadSectorFrom(long at) {
        return unreadableEnd > at;
    }

    /** How long the file was when it was opened. */
    long length() {
        return length;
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
            try {
                file.read(window.clear(), at);
            } catch (FileSystemException badSector) {
                fillPageByPage();
            }
            window.flip();
        }
        return at + needed <= windowStart + window.limit();
    }

    private void fillPageByPage() throws IOException {
        window.clear().limit((int) Math.min(window.capacity(), length - windowStart));
        while (window.hasRemaining()) {
            long at = windowStart + window.position();
            int count = (int) Math.min(window.remaining(), PAGE_BYTES - at % PAGE_BYTES);
            ByteBuffer page = ByteBuffer.allocate(count);
            try {
                file.read(page, at);
            } catch (FileSystemException badSector) {
                unreadableEnd = Math.max(unreadableEnd, at + count);
            }
            window.put(page.clear());
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
