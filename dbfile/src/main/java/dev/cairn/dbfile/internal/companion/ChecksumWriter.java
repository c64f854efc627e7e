package dev.cairn.dbfile.internal.companion;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Fills in the checksums of digests in a companion, in place. Between flushes it takes only consecutive rows. */
public final class ChecksumWriter implements Closeable {
    private static final int BUFFER_BYTES = 16 * 1024;

    private final DiskFile file;
    private final CompanionHeader header;
    private final ByteBuffer checksums = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private long nextRow;

    private ChecksumWriter(DiskFile file, CompanionHeader header) {
        this.file = file;
        this.header = header;
    }

    /** Returns null if the companion may not be written, or another file has replaced it since it was mapped. */
    public static @Nullable ChecksumWriter open(Disk disk, CompanionFile companion) throws IOException {
        DiskFile file;
        try {
            file = companion.file().showing(disk.openShared(companion.file().path()));
        } catch (FileSystemException notOursToWrite) {
            return null;
        }
        boolean same = false;
        try {
            byte[] found = new byte[CompanionHeader.BYTES];
            file.read(ByteBuffer.wrap(found), 0);
            same = Arrays.equals(found, companion.header().toBytes());
            return same ? new ChecksumWriter(file, companion.header()) : null;
        } finally {
            if (!same) {
                file.close();
            }
        }
    }

    public void add(long hashRow, byte[] digest) {
        assert checksums.position() == 0 || hashRow == nextRow : "row " + hashRow + " does not follow " + (nextRow - 1);
        checksums.putInt(DigestChecksums.of(digest, hashRow));
        nextRow = hashRow + 1;
    }

    public void flush() throws IOException {
        file.write(checksums.flip(), header.checksumOffset(nextRow) - checksums.remaining());
        checksums.clear();
    }

    public void sync() throws IOException {
        file.syncIfSupported();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
