package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * The header with which each of a store's own files begins: what the file is, its version, and a few numbers.
 *
 * <pre>
 * 0       4         8
 * +-------+---------+-----------+- - -+---------+
 * | magic | version | u64 field | ... | CRC-32C |
 * +-------+---------+-----------+- - -+---------+
 * </pre>
 */
public record FileHeader(String magic, int fieldCount) {
    private static final int VERSION = 1;
    private static final int FIELDS = 8;

    public int sizeBytes() {
        return FIELDS + fieldCount * Long.BYTES + Integer.BYTES;
    }

    /** Makes a file that holds only this header, durably, replacing any file of that name. */
    public void write(Disk disk, Path file, long... fields) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(sizeBytes()).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(magic.getBytes(StandardCharsets.US_ASCII)).putInt(VERSION);
        Arrays.stream(fields).forEach(bytes::putLong);
        bytes.putInt(checksum(bytes));
        try (FileReplacement replacement = FileReplacement.replace(disk, file)) {
            replacement.write(bytes.flip(), 0);
            replacement.commit();
        }
    }

    public long[] read(Path file) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(sizeBytes());
        } catch (NoSuchFileException missing) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "the file is missing");
        }
        ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(start, sizeBytes())).order(ByteOrder.LITTLE_ENDIAN);
        if (!new String(start, StandardCharsets.ISO_8859_1).startsWith(magic)) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "expected the file to begin with " + magic);
        }
        long version = Integer.toUnsignedLong(bytes.getInt(4));
        // If the checksum fits our own version, then the version is what has been damaged.
        boolean fitsOurs = start.length == sizeBytes()
                && bytes.getInt(sizeBytes() - Integer.BYTES) == checksum(bytes.putInt(4, VERSION));
        if (version > VERSION && !fitsOurs) {
            throw new StoreFormatException(
                    file, Problem.TOO_NEW, 4, "it has format version " + version + ", and we read 1");
        }
        if (version != VERSION || !fitsOurs) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "expected a header with a matching checksum");
        }
        long[] fields = new long[fieldCount];
        Arrays.setAll(fields, i -> bytes.getLong(FIELDS + i * Long.BYTES));
        return fields;
    }

    private int checksum(ByteBuffer bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.slice(0, sizeBytes() - Integer.BYTES));
        return (int) crc.getValue();
    }
}
