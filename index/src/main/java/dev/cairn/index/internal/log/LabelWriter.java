package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Writes the labels of one segment. Labels only repeat what the segment has, so a failure here fails no commit. The
 * header then says that the labels are incomplete, and the next opening writes them again. Safe for many threads.
 */
final class LabelWriter implements AutoCloseable {
    private static final int BUFFERED_LABELS = 256;

    private final LogFiles files;
    private final long logId;
    private final long number;
    private final int salt;
    private final int entryBytes;
    private final ByteBuffer buffer;
    private final CRC32C crc = new CRC32C();
    private @Nullable DiskFile file;

    /** How many labels come before those in the buffer. */
    private long flushedCount;

    private boolean complete = true;
    private boolean closed;

    /** Whether the file and its header are as {@link #finish} leaves them. */
    private boolean finished;

    /** Starts at the segment's first record. Entries that exist are overwritten in place, so a crash loses none. */
    LabelWriter(LogFiles files, long logId, long number) {
        this.files = files;
        this.logId = logId;
        this.number = number;
        this.salt = Label.salt(logId, number);
        this.entryBytes = Label.entryBytes(files);
        this.buffer = ByteBuffer.allocate(BUFFERED_LABELS * entryBytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns whether the file has the labels of exactly the records before {@code end}, and if so goes on there. */
    synchronized boolean resumeAt(long end) {
        if (files.labelBytes() == 0) {
            return true;
        }
        try {
            long[] header = Label.HEADER.read(files.disk(), files.labels(number));
            boolean matches = header[0] == logId
                    && header[1] == number
                    && header[2] == end
                    && Files.size(files.labels(number)) == Label.positionOf(files, header[3]);
            flushedCount = matches ? header[3] : 0;
            finished = matches;
            return matches;
        } catch (IOException missingOrDamaged) {
            return false;
        }
    }

    /** Adds the label of the next record, whose payload is at {@code from} in an array. */
    synchronized void add(long offset, int payloadBytes, boolean synced, byte[] payload, int from) {
        if (files.labelBytes() == 0) {
            return;
        }
        if (!buffer.hasRemaining() && !flush()) {
            complete = false;
            flushedCount += BUFFERED_LABELS;
            buffer.clear();
        }
        finished = false;
        int at = buffer.position();
        buffer.putInt((int) offset).putInt(payloadBytes | (synced ? Label.SYNCED : 0));
        buffer.put(payload, from, Math.min(payloadBytes, files.labelBytes()));
        while (buffer.position() < at + Label.START + files.labelBytes()) {
            buffer.put((byte) 0);
        }
        buffer.putInt(Label.check(crc, salt, buffer.array(), at, entryBytes));
    }

    /** Hands the buffered labels to the kernel, where readers find them, and returns whether that worked. */
    synchronized boolean flush() {
        if (buffer.position() > 0 && !closed) {
            try {
                open().write(buffer.slice(0, buffer.position()), Label.positionOf(files, flushedCount));
            } catch (IOException failure) {
                report(failure);
                return false;
            }
            flushedCount += buffer.position() / entryBytes;
            buffer.clear();
        }
        return true;
    }

    /** Makes the labels durable, drops any stale ones after them, and notes that they reach {@code end}. */
    synchronized void finish(long end) {
        if (files.labelBytes() == 0 || finished) {
            return;
        }
        boolean whole = flush() && complete;
        try {
            DiskFile labels = open();
            labels.truncate(Label.positionOf(files, flushedCount));
            labels.sync();
            labels.write(Label.HEADER.encode(logId, number, whole ? end : 0, flushedCount), 0);
            finished = whole;
        } catch (IOException failure) {
            complete = false;
            report(failure);
        }
    }

    private DiskFile open() throws IOException {
        if (file == null) {
            Path path = files.labels(number);
            if (!Files.exists(path)) {
                files.disk().create(path).close();
            }
            file = files.disk().openShared(path);
            file.write(Label.HEADER.encode(logId, number, 0, 0), 0);
        }
        return file;
    }

    private void report(IOException failure) {
        System.getLogger("dev.cairn").log(Level.DEBUG, "cannot write " + files.labels(number), failure);
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException failure) {
            report(failure);
        }
    }
}
