package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.OffsetDateTime;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/** Streams a snapshot into a file in constant memory: the tables are made by reading the entries back. */
public final class SnapshotOutput {
    /** The longest file that version 1 can describe. */
    public static final long MAX_NARROW_BYTES = 0xFFFF_FFFFL;

    private static final int SYNC_STRIDE_BYTES = 16 << 20;
    private static final int READ_BACK_BYTES = 256 * 1024;

    private final FileReplacement file;
    private final long maxNarrowBytes;
    private final CRC32 crc = new CRC32();
    private final DiskOutputStream body;
    private final OutputStream checkedBody;
    private final long entriesOffset;
    private long entryCount;
    private long fileCount;

    /** Begins a snapshot in an empty file, which stays the caller's to close. */
    public SnapshotOutput(FileReplacement file, byte[] root, OffsetDateTime created, long maxNarrowBytes)
            throws IOException {
        this.file = file;
        this.maxNarrowBytes = maxNarrowBytes;
        this.body = new DiskOutputStream(file, 0);
        this.checkedBody = new CheckedOutputStream(body, crc);
        body.write(Header.unfinished());
        checkedBody.write(OriginBlobs.encode(root, created));
        this.entriesOffset = body.position();
        assert entriesOffset > Header.BYTES && entriesOffset <= MAX_NARROW_BYTES
                : "the header cannot hold the entries offset " + entriesOffset;
    }

    /** Starts the file that will take a snapshot's name. */
    public static FileReplacement beginFile(Disk disk, Path target, boolean mayReplace) throws IOException {
        // The new file would inherit a read-only target's mode, and could then not be opened for its digests.
        if (mayReplace && Files.exists(target) && !Files.isWritable(target)) {
            // Opening it for writing fails with the true reason, which may be a read-only file system.
            FileChannel.open(target, StandardOpenOption.WRITE).close();
            throw new AccessDeniedException(target.toString());
        }
        FileReplacement file =
                mayReplace ? FileReplacement.replace(disk, target) : FileReplacement.create(disk, target);
        file.sweepAbandoned();
        return file;
    }

    public void append(EntryBatch batch) throws IOException {
        if (entryCount + batch.entryCount() > Header.MAX_ENTRIES) {
            throw new IOException("a snapshot holds at most " + Header.MAX_ENTRIES + " entries");
        }
        long stride = body.position() / SYNC_STRIDE_BYTES;
        checkedBody.write(batch.bytes());
        if (body.position() / SYNC_STRIDE_BYTES != stride) {
            file.syncInBackground();
        }
        entryCount += batch.entryCount();
        fileCount += batch.fileCount();
    }

    /** Writes the lookup table, a hash table of pending digests unless {@code digestBytes} is 0, and the header. */
    public void finish(int digestBytes) throws IOException {
        body.flush();
        long entriesEnd = body.position();
        long hashTableBytes = digestBytes == 0 ? 0 : HashTable.sizeBytes(digestBytes, fileCount);
        boolean wide = entriesEnd + LookupTable.sizeBytes(entryCount, false) + hashTableBytes > maxNarrowBytes;
        long lookupEnd = entriesEnd + LookupTable.sizeBytes(entryCount, wide);

        assert wide || lookupEnd + hashTableBytes <= MAX_NARROW_BYTES
                : "a narrow file cannot end at " + (lookupEnd + hashTableBytes);
        // The pending digests are written out, not left as a hole, so that a full disk shows before the hashing starts.
        DiskOutputStream hashRows = digestBytes == 0 ? null : new DiskOutputStream(file, lookupEnd);
        if (hashRows != null) {
            hashRows.write(HashTable.head(digestBytes, fileCount));
        }
        if (entryCount > 0) {
            checkedBody.write(littleEndian(LookupTable.MARK));
            writeRows(entriesEnd, wide, hashRows, digestBytes);
            checkedBody.write(littleEndian(LookupTable.MARK));
            body.flush();
        }
        if (hashRows != null) {
            hashRows.write(littleEndian(HashTable.MARK));
            hashRows.flush();
        }
        long hashTableOffset = digestBytes == 0 ? 0 : lookupEnd;
        int checksum = (int) crc.getValue();
        Header header = entryCount == 0
                ? new Header(wide, 0, 0, 0, entriesOffset, 0, 0, hashTableOffset)
                : new Header(
                        wide, checksum, entryCount, fileCount, entriesOffset, entriesEnd, lookupEnd, hashTableOffset);
        file.write(ByteBuffer.wrap(header.toBytes()), 0);
    }

    private void writeRows(long entriesEnd, boolean wide, @Nullable DiskOutputStream hashRows, int digestBytes)
            throws IOException {
        byte[] hashRow = new byte[HashTable.INDEX_BYTES + digestBytes];
        byte[] entries = new byte[READ_BACK_BYTES];
        byte[] rows = new byte[READ_BACK_BYTES];
        long index = 0;
        for (long base = entriesOffset; base < entriesEnd; ) {
            int wanted = (int) Math.min(READ_BACK_BYTES, entriesEnd - base);
            if (file.read(ByteBuffer.wrap(entries, 0, wanted), base) != wanted) {
                throw new IOException("the snapshot was truncated while it was being written");
            }
            // An entry whose head may run past the buffer waits for the next read. Its path is only skipped.
            int stop = base + wanted == entriesEnd ? wanted : wanted - EntryLayout.MAX_HEAD_BYTES;
            int at = 0;
            int rowsEnd = 0;
            for (; at < stop; index++) {
                rowsEnd = putRow(entries, at, base + at, wide, rows, rowsEnd);
                if (hashRows != null && ModeBits.isRegularFile(LittleEndian.getInt(entries, at + EntryLayout.MODE))) {
                    LittleEndian.putInt(hashRow, 0, (int) index);
                    hashRows.write(hashRow);
                }
                at = EntryBatch.endOfEntry(entries, at);
            }
            checkedBody.write(rows, 0, rowsEnd);
            base += at;
        }
    }

    /** Returns where the row ends. */
    private static int putRow(byte[] entries, int at, long offset, boolean wide, byte[] rows, int row) {
        System.arraycopy(entries, at, rows, row, EntryLayout.ID_BYTES);
        // In a narrow table the next row overwrites the offset's high half.
        LittleEndian.putLong(rows, row + EntryLayout.ID_BYTES, offset);
        return row + LookupTable.rowBytes(wide);
    }

    public static byte[] littleEndian(int value) {
        byte[] bytes = new byte[Integer.BYTES];
        LittleEndian.putInt(bytes, 0, value);
        return bytes;
    }
}
