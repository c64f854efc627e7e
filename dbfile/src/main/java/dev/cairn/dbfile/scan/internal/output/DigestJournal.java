package dev.cairn.dbfile.scan.internal.output;

import static dev.cairn.core.internal.bytes.Hashing.mix;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.CompanionNames;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The file {@code NAME.progress}, in which an update notes each digest that it computes, so that the next can go on if
 * it is stopped. Whatever goes wrong with the file costs only that those files are hashed again. Each record is valid
 * by itself, so it does no harm if two updates write over each other's records.
 *
 * <pre>
 * header  CPRG | version | checksum of the old snapshot | bytes of a digest
 * record  entry ID | u64 hash of the file's size, times and inode | digest | CRC-32C
 * </pre>
 *
 * A record that has only zeros before its CRC is the <i>mark of a rehash</i>.
 */
public final class DigestJournal implements AutoCloseable {
    private static final int MAGIC = 0x4752_5043;
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 16;
    private static final int DIGEST = EntryId.BYTES + Long.BYTES;
    private static final long SYNC_NANOS = 30_000_000_000L;

    private final Disk disk;
    private final CompanionNames names;
    private final DigestWriter writer;
    private final CompanionFile companion;
    private final EntryCursor entry;
    private final boolean trustTimes;
    private final byte[] header;
    private final int recordBytes;
    private @Nullable DiskFile file;

    /** Where the next record goes, or 0 if the file must first be made. */
    private long end;

    private long nextSyncNanos = System.nanoTime() + SYNC_NANOS;
    private boolean givenUp;
    private boolean markedAsRehash;

    public DigestJournal(
            Disk disk,
            CompanionNames names,
            int oldChecksum,
            DigestWriter writer,
            CompanionFile companion,
            boolean trustTimes) {
        this.disk = disk;
        this.names = names;
        this.writer = writer;
        this.companion = companion;
        this.entry = writer.snapshot().cursor();
        this.trustTimes = trustTimes;
        this.recordBytes = recordBytes(writer.algorithm());
        this.header = headerFor(oldChecksum, writer.algorithm());
    }

    private static int recordBytes(HashAlgorithm algorithm) {
        return DIGEST + algorithm.digestBytes() + Integer.BYTES;
    }

    private static byte[] headerFor(int oldChecksum, HashAlgorithm algorithm) {
        return ByteBuffer.allocate(HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .putInt(VERSION)
                .putInt(oldChecksum)
                .putInt(algorithm.digestBytes())
                .array();
    }

    static boolean existsAt(Path path) {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(path)) {
            return LittleEndian.getInt(Arrays.copyOf(in.readNBytes(Integer.BYTES), Integer.BYTES), 0) == MAGIC;
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Deletes a journal, once a new snapshot has made it useless. */
    static void discard(Disk disk, Path path) {
        try {
            if (existsAt(path)) {
                disk.delete(path);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot delete " + path, failure);
        }
    }

    /** What a journal says of the update that left it, or null if there is none for this snapshot. */
    public static @Nullable StoppedUpdate inspect(Path path, int oldChecksum) {
        if (!existsAt(path)) {
            return null;
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            byte[] found = in.readNBytes(HEADER_BYTES);
            for (HashAlgorithm algorithm : HashAlgorithm.values()) {
                if (Arrays.equals(found, headerFor(oldChecksum, algorithm))) {
                    Instant lastWritten = Files.getLastModifiedTime(path).toInstant();
                    return new StoppedUpdate(path, lastWritten, contains(in, rehashMark(recordBytes(algorithm))));
                }
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot read " + path, failure);
        }
        return null;
    }

    private static boolean contains(InputStream in, byte[] wanted) {
        for (byte[] record = new byte[wanted.length]; readRecord(in, record); ) {
            if (Arrays.equals(record, wanted)) {
                return true;
            }
        }
        return false;
    }

    private static byte[] rehashMark(int recordBytes) {
        byte[] mark = new byte[recordBytes];
        LittleEndian.putInt(mark, recordBytes - Integer.BYTES, checksum(mark, 0, recordBytes));
        return mark;
    }

    /** Notes that every file is to be read, so that the next update does that too if this one is stopped. */
    public void markAsRehash() {
        if (!markedAsRehash) {
            writeOrGiveUp(ByteBuffer.wrap(rehashMark(recordBytes)));
        }
    }

    /**
     * Fills in the digests that a stopped update of the same snapshot computed, of the files that are as they were, and
     * returns their number. Without this call the journal starts afresh.
     */
    public long restore() throws IOException {
        if (!existsAt(names.journal())) {
            return 0;
        }
        long restored = 0;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(names.journal()))) {
            if (!Arrays.equals(in.readNBytes(HEADER_BYTES), header)) {
                return 0;
            }
            byte[] mark = rehashMark(recordBytes);
            byte[] record = new byte[recordBytes];
            for (end = HEADER_BYTES; readRecord(in, record); end += recordBytes) {
                if (Arrays.equals(record, mark)) {
                    markedAsRehash = true;
                } else if (restore(record)) {
                    restored++;
                }
            }
        }
        writer.flush();
        return restored;
    }

    private static boolean readRecord(InputStream in, byte[] record) {
        try {
            return in.readNBytes(record, 0, record.length) == record.length;
        } catch (IOException badSector) {
            return false;
        }
    }

    private boolean restore(byte[] record) throws IOException {
        int digestEnd = recordBytes - Integer.BYTES;
        if (LittleEndian.getInt(record, digestEnd) == checksum(record, 0, recordBytes)
                && entry.find(record, 0)
                && entry.type() == FileType.REGULAR_FILE
                && LittleEndian.getLong(record, EntryId.BYTES) == stateOfEntry()) {
            writer.write(entry.index(), Digest.of(Arrays.copyOfRange(record, DIGEST, digestEnd)));
            return true;
        }
        return false;
    }

    private long stateOfEntry() throws SnapshotFormatException {
        long state = mix(mix(entry.sizeBytes(), entry.modifiedSeconds()), entry.modifiedNanos());
        long index = entry.index();
        return trustTimes || !companion.hasStableInode(index)
                ? state
                : mix(mix(state, companion.inode(index)), companion.changedEpochNanos(index));
    }

    private static int checksum(byte[] records, int at, int recordBytes) {
        CRC32C crc = new CRC32C();
        crc.update(records, at, recordBytes - Integer.BYTES);
        return (int) crc.getValue();
    }

    /** Notes the digests of a batch, of which any may be null. */
    public void append(long[] indexes, @Nullable Digest[] digests) throws SnapshotFormatException {
        byte[] records = new byte[digests.length * recordBytes];
        ByteBuffer out = ByteBuffer.wrap(records).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < digests.length; i++) {
            Digest digest = digests[i];
            if (digest != null) {
                int at = out.position();
                entry.moveTo(indexes[i]);
                entry.copyId(records, at);
                out.position(at + EntryId.BYTES).putLong(stateOfEntry()).put(digest.toBytes());
                out.putInt(checksum(records, at, recordBytes));
            }
        }
        writeOrGiveUp(out.flip());
    }

    private void writeOrGiveUp(ByteBuffer records) {
        try {
            if (!givenUp && records.hasRemaining()) {
                write(records);
            }
        } catch (IOException failure) {
            givenUp = true;
            System.getLogger("dev.cairn").log(Level.WARNING, "if this update is stopped, its hashing is lost", failure);
        }
    }

    private void write(ByteBuffer records) throws IOException {
        if (file == null) {
            if (end == 0) {
                create();
            }
            file = disk.openShared(names.journal());
        }
        long at = end;
        end += records.remaining();
        file.write(records, at);
        if (System.nanoTime() - nextSyncNanos >= 0) {
            file.syncIfSupported();
            nextSyncNanos = System.nanoTime() + SYNC_NANOS;
        }
    }

    private void create() throws IOException {
        if (Files.exists(names.journal(), LinkOption.NOFOLLOW_LINKS) && !existsAt(names.journal())) {
            throw new FileAlreadyExistsException(names.journal().toString());
        }
        // The journal is begun as a replacement of the snapshot, so that it gets the snapshot's owner and mode.
        try (FileReplacement fresh = FileReplacement.replace(disk, names.snapshot())) {
            fresh.write(ByteBuffer.wrap(header), 0);
            fresh.commitAs(names.journal());
        }
        end = HEADER_BYTES;
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot close " + names.journal(), failure);
        }
    }
}
