package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * The header with which each of a store's own files begins: what the file is, its version, and a few numbers. It writes
 * the newest version, and reads them all.
 *
 * <pre>
 * 0       4         8
 * +-------+---------+-----------+- - -+---------+
 * | magic | version | u64 field | ... | CRC-32C |
 * +-------+---------+-----------+- - -+---------+
 * </pre>
 */
public final class FileHeader {
    private static final int VERSION = 4;
    private static final int FIELDS = 8;

    private final String magic;
    private final int[] fieldCounts;

    /** Takes the number of fields in each version, from version 1 on. A version only adds fields at the end. */
    public FileHeader(String magic, int... fieldCounts) {
        this.magic = magic;
        this.fieldCounts = fieldCounts.clone();
    }

    public int sizeBytes() {
        return sizeBytes(newestVersion());
    }

    private int sizeBytes(int version) {
        return FIELDS + fieldCounts[version - 1] * Long.BYTES + Integer.BYTES;
    }

    private int newestVersion() {
        return fieldCounts.length;
    }

    public ByteBuffer encode(long... fields) {
        assert fields.length == fieldCounts[newestVersion() - 1] : fields.length + " fields for " + magic;
        ByteBuffer bytes = ByteBuffer.allocate(sizeBytes()).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(magic.getBytes(StandardCharsets.US_ASCII)).putInt(newestVersion());
        Arrays.stream(fields).forEach(bytes::putLong);
        return bytes.putInt(checksum(bytes, newestVersion())).flip();
    }

    /** Makes a file that holds only this header, durably, replacing any file of that name. */
    public void write(Disk disk, Path file, long... fields) throws IOException {
        try (FileReplacement replacement = FileReplacement.replace(disk, file)) {
            replacement.write(encode(fields), 0);
            replacement.commit();
        }
    }

    /** Returns as many fields as the newest version has. Those that the file's version lacks are zero. */
    public long[] read(Disk disk, Path file) throws IOException {
        try (DiskFile open = disk.openForReading(file)) {
            return read(open, file);
        } catch (NoSuchFileException missing) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "the file is missing");
        }
    }

    public long[] read(DiskFile open, Path file) throws IOException {
        ByteBuffer bytes = readStart(open, file);
        if (!StandardCharsets.ISO_8859_1.decode(bytes.duplicate()).toString().startsWith(magic)) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "expected the file to begin with " + magic);
        }
        long claimed = bytes.limit() < FIELDS ? 0 : Integer.toUnsignedLong(bytes.getInt(VERSION));
        // If the checksum fits another version than the file claims, the version field has been damaged.
        int fitting = IntStream.rangeClosed(1, newestVersion())
                .filter(version -> fits(bytes, version))
                .findFirst()
                .orElse(0);
        if (claimed > newestVersion() && fitting == 0) {
            String detail = "it has format version " + claimed + ", and we read up to " + newestVersion();
            throw new StoreFormatException(file, Problem.TOO_NEW, VERSION, detail);
        }
        if (fitting == 0 || claimed != fitting) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "expected a header with a matching checksum");
        }
        long[] fields = new long[fieldCounts[newestVersion() - 1]];
        Arrays.setAll(fields, i -> i < fieldCounts[fitting - 1] ? bytes.getLong(FIELDS + i * Long.BYTES) : 0);
        return fields;
    }

    private ByteBuffer readStart(DiskFile file, Path path) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(sizeBytes()).order(ByteOrder.LITTLE_ENDIAN);
        try {
            file.read(bytes, 0);
        } catch (FileSystemException badSector) {
            throw new StoreFormatException(path, Problem.DAMAGED, 0, "cannot be read: " + badSector.getReason());
        }
        return bytes.flip();
    }

    private boolean fits(ByteBuffer bytes, int version) {
        return bytes.limit() >= sizeBytes(version)
                && bytes.getInt(sizeBytes(version) - Integer.BYTES)
                        == checksum(bytes.putInt(VERSION, version), version);
    }

    private int checksum(ByteBuffer bytes, int version) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.slice(0, sizeBytes(version) - Integer.BYTES));
        return (int) crc.getValue();
    }
}
