package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Finds the labels of one segment by offset. A label that is missing, damaged or unreadable is just not found. */
final class LabelReader implements Closeable {
    private final LogFiles files;
    private final long number;
    private final int salt;
    private final CRC32C crc = new CRC32C();
    private @Nullable DiskFile file;
    private long count;

    /** The index after the last label found. It is tried first, because damage tends to hit records in a row. */
    private long next;

    LabelReader(LogFiles files, long logId, long number) {
        this.files = files;
        this.number = number;
        this.salt = Label.salt(logId, number);
    }

    @Nullable
    Label find(long offset) throws IOException {
        if (!ensureOpen()) {
            return null;
        }
        long low = 0;
        long high = count;
        for (long guess = next < count ? next : count / 2; low < high; guess = (low + high) >>> 1) {
            long index = guess;
            Label label = read(index);
            while (label == null && ++index < high) {
                label = read(index);
            }
            if (label == null || label.offset() > offset) {
                high = guess;
            } else if (label.offset() < offset) {
                low = index + 1;
            } else {
                next = index + 1;
                return label;
            }
        }
        return null;
    }

    /** The file is opened only once damage is met. */
    private boolean ensureOpen() throws IOException {
        if (file == null && files.labelBytes() > 0) {
            try {
                count = (Files.size(files.labels(number)) - Label.HEADER.sizeBytes()) / Label.entryBytes(files);
                file = files.disk().openForReading(files.labels(number));
            } catch (NoSuchFileException missing) {
                return false;
            }
        }
        return file != null;
    }

    private @Nullable Label read(long index) throws IOException {
        ByteBuffer entry = ByteBuffer.allocate(Label.entryBytes(files)).order(ByteOrder.LITTLE_ENDIAN);
        try {
            if (file == null || file.read(entry, Label.positionOf(files, index)) < entry.capacity()) {
                return null;
            }
        } catch (FileSystemException badSector) {
            return null;
        }
        int lengthWord = entry.getInt(Label.LENGTH);
        int payloadBytes = lengthWord & ~Label.SYNCED;
        if (entry.getInt(entry.capacity() - Integer.BYTES) != Label.check(crc, salt, entry.array(), 0, entry.capacity())
                || payloadBytes > Frame.MAX_PAYLOAD_BYTES) {
            return null;
        }
        ByteBuffer start = entry.slice(Label.START, files.labelBytes()).order(ByteOrder.LITTLE_ENDIAN);
        return new Label(entry.getInt(0), payloadBytes, lengthWord != payloadBytes, start);
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
