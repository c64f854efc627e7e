package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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
        // A read-only target is refused now: the new file would inherit its permissions, and could not be opened for
        // its digests after the rename.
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
        assert fileCount <= entryCount : fileCount + " files among " + entryCount + " entries";
        assert body.position() - entriesOffset >= entryCount * EntryLayout.MIN_BYTES
                : entryCount + " entries cannot fit from " + entriesOffset + " to " + body.position();
    }

    /**
     * Writes the lookup table, any hash table with all its digests pending, and last the header.
     *
     * @param digestBytes the length of a digest, or 0 for no hash table
     */
    public void finish(int digestBytes) throws IOException {
        body.flush();
        long entriesEnd = body.position();
        long hashTableBytes = digestBytes == 0 ? 0 : HashTable.sizeBytes(digestBytes, fileCount);
        boolean wide = entriesEnd + LookupTable.sizeBytes(entryCount, false) + hashTableBytes > maxNarrowBytes;
        long lookupEnd = entriesEnd + LookupTable.sizeBytes(entryCount, wide);

        assert wide || lookupEnd + hashTableBytes <= MAX_NARROW_BYTES
                : "a narrow file cannot end at " + (lookupEnd + hashTableBytes);
        PendingRows hashRows = digestBytes == 0 ? null : new PendingRows(digestBytes, lookupEnd);
        if (entryCount > 0) {
            checkedBody.write(littleEndian(LookupTable.MARK));
            writeRows(entriesEnd, wide, hashRows);
            checkedBody.write(littleEndian(LookupTable.MARK));
            body.flush();
        }
        if (hashRows != null) {
            hashRows.finish();
        }
        long hashTableOffset = digestBytes == 0 ? 0 : lookupEnd;
        int checksum = (int) crc.getValue();
        Header header = entryCount == 0
                ? new Header(wide, 0, 0, 0, entriesOffset, 0, 0, hashTableOffset)
                : new Header(
                        wide, checksum, entryCount, fileCount, entriesOffset, entriesEnd, lookupEnd, hashTableOffset);
        file.write(ByteBuffer.wrap(header.toBytes()), 0);
    }

    private void writeRows(long entriesEnd, boolean wide, @Nullable PendingRows hashRows) throws IOException {
        byte[] entries = new byte[READ_BACK_BYTES];
        byte[] rows = new byte[READ_BACK_BYTES];
        long index = 0;
        for (long base = entriesOffset; base < entriesEnd; ) {
            int wanted = (int) Math.min(READ_BACK_BYTES, entriesEnd - base);
            if (file.read(ByteBuffer.wrap(entries, 0, wanted), base) != wanted) {
                throw new IOException("the snapshot was truncated while it was being written");
            }
            // An entry whose fields before the path may run past this buffer is left for the next read. A path may run
            // past it, since paths are only skipped.
            int stop = base + wanted == entriesEnd ? wanted : wanted - EntryLayout.MAX_HEAD_BYTES;
            int at = 0;
            int rowsEnd = 0;
            for (; at < stop; index++) {
                rowsEnd = putRow(entries, at, base + at, wide, rows, rowsEnd);
                if (hashRows != null && ModeBits.isRegularFile(LittleEndian.getInt(entries, at + EntryLayout.MODE))) {
                    hashRows.add(index);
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
        return row + EntryLayout.ID_BYTES + (wide ? Long.BYTES : Integer.BYTES);
    }

    private static byte[] littleEndian(int value) {
        return ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(value)
                .array();
    }

    /**
     * Writes the hash table with every digest pending. The zeros are written out, not left as a hole, so that a full
     * disk shows before the hashing starts.
     */
    private final class PendingRows {
        private final DiskOutputStream out;
        private final ByteBuffer row;

        PendingRows(int digestBytes, long position) throws IOException {
            out = new DiskOutputStream(file, position);
            row = ByteBuffer.allocate(HashTable.INDEX_BYTES + digestBytes).order(ByteOrder.LITTLE_ENDIAN);
            out.write(HashTable.head(digestBytes, fileCount));
        }

        void add(long index) throws IOException {
            out.write(row.putInt(0, (int) index).array());
        }

        void finish() throws IOException {
            out.write(littleEndian(HashTable.MARK));
            out.flush();
        }
    }
}
