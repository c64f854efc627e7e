package dev.cairn.dbfile;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cairn.core.internal.io.ChannelFile;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.dbfile.internal.companion.ChecksumWriter;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.DigestChecksums;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.index.EntrySequence;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the digests of a finished snapshot, in place. If the writer is stopped at any point, the file stays valid
 * and the remaining digests stay pending. If the snapshot has a {@linkplain Companion companion} that can be written,
 * each digest gets a checksum there.
 *
 * <p>It is safe for many threads, but an interrupt during a write fails it for all of them. After a close or an I/O
 * failure it throws {@link IllegalStateException}.
 *
 * {@snippet :
 * try (DigestWriter writer = DigestWriter.open(file)) {
 *     MessageDigest hasher = writer.algorithm().newMessageDigest();
 *     for (EntryCursor entry = writer.pending(); entry.next(); ) {
 *         byte[] content = Files.readAllBytes(root.resolve(entry.path().toPath()));
 *         writer.write(entry.index(), Digest.of(hasher.digest(content)));
 *     }
 * }
 * }
 */
@SuppressWarnings("InvalidBlockTag") // Error Prone does not know Javadoc's @hidden.
public final class DigestWriter implements Closeable {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final DiskFile file;
    private final Snapshot snapshot;
    private final HashTable table;
    private final EntryCursor target;
    private final @Nullable ChecksumWriter checksums;

    // Consecutive rows are gathered into one write.
    private final ByteBuffer rows = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private long nextRow;
    private boolean usable = true;

    private DigestWriter(DiskFile file, OpenSnapshot inner, HashTable table, @Nullable ChecksumWriter checksums) {
        this.file = inner.layout().file().showing(file);
        this.snapshot = new Snapshot(inner);
        this.table = table;
        this.checksums = checksums;
        this.target = snapshot.cursor();
    }

    /**
     * Opens a snapshot for writing, to fill in its pending digests.
     *
     * @return a writer that the caller must close
     * @throws SnapshotFormatException if the file is not a readable snapshot
     * @throws IOException if the snapshot has no hash table, or cannot be opened for writing
     */
    public static DigestWriter open(Path file) throws IOException {
        return openOn(Disk.system(), file);
    }

    /**
     * Opens a snapshot as {@link #open} does, and writes the checksums through a disk that a test may have replaced.
     *
     * @hidden
     */
    @SuppressWarnings("exports")
    public static DigestWriter openOn(Disk disk, Path file) throws IOException {
        // One channel maps and writes, so both reach the same file even if it is renamed or replaced.
        FileChannel channel = MappedFile.openChannel(file, READ, WRITE);
        try {
            return create(
                    new ChannelFile(file, channel),
                    OpenSnapshot.map(file, channel, null, SnapshotFormatException.FACTORY),
                    disk);
        } catch (IOException | RuntimeException failure) {
            channel.close();
            throw failure;
        }
    }

    /**
     * Opens a snapshot and its companion while both still have temporary names, which no other program replaces.
     *
     * @hidden
     */
    @SuppressWarnings("exports")
    public static DigestWriter openUnpublished(Disk disk, Path file, Path companionFile) throws IOException {
        DiskFile opened = disk.openShared(file);
        try {
            return create(opened, OpenSnapshot.open(file, companionFile, SnapshotFormatException.FACTORY), disk);
        } catch (IOException | RuntimeException failure) {
            opened.close();
            throw failure;
        }
    }

    private static DigestWriter create(DiskFile file, OpenSnapshot snapshot, Disk disk) throws IOException {
        try {
            HashTable table = snapshot.layout().hashes();
            if (table == null) {
                throw new FileSystemException(
                        snapshot.layout().file().path().toString(), null, "the snapshot has no hash table");
            }
            CompanionFile companion = snapshot.companion();
            return new DigestWriter(
                    file, snapshot, table, companion == null ? null : ChecksumWriter.open(disk, companion));
        } catch (IOException | RuntimeException failure) {
            snapshot.close();
            throw failure;
        }
    }

    /** The snapshot, which shows each digest once it is flushed. It closes with this writer. */
    public Snapshot snapshot() {
        return snapshot;
    }

    /** The algorithm of the snapshot's hash table, with which every digest must be computed. */
    public HashAlgorithm algorithm() {
        return snapshot.hashAlgorithm().orElseThrow();
    }

    /** A cursor over the files without a digest, and the rare ones whose digest a crash may have cut in half. */
    public EntryCursor pending() {
        CompanionFile companion = snapshot.inner().companion();
        return snapshot.cursorOver(new EntrySequence() {
            private long row;

            @Override
            public long next() throws FormatException {
                while (row < table.rowCount()
                        && !table.isPending(row)
                        && !DigestChecksums.mayBeTorn(table, row, companion)) {
                    row++;
                }
                return row < table.rowCount() ? table.entryIndex(row++) : END;
            }
        });
    }

    /**
     * Sets the digest of a regular file. The write is buffered until {@link #flush} or {@link #close} at the latest.
     * Ascending order is fastest.
     *
     * @param entryIndex the file's {@linkplain EntryCursor#index index} in the snapshot
     * @throws IllegalArgumentException if the entry is not a regular file, or the digest's length is not the
     *     algorithm's
     * @throws IndexOutOfBoundsException if the snapshot has no entry with that index
     */
    public synchronized void write(long entryIndex, Digest digest) throws IOException {
        requireUsable();
        byte[] bytes = digest.bytes();
        if (bytes.length != table.digestBytes()) {
            throw new IllegalArgumentException(
                    bytes.length + " bytes are no " + algorithm().standardName() + " digest");
        }
        target.moveTo(entryIndex);
        if (target.type() != FileType.REGULAR_FILE) {
            throw new IllegalArgumentException(target.path() + " is not a regular file");
        }
        long row = table.rowOf(entryIndex, nextRow);
        if (row != nextRow || rows.remaining() < HashTable.INDEX_BYTES + bytes.length) {
            flush();
        }
        rows.putInt((int) entryIndex).put(bytes);
        if (checksums != null) {
            checksums.add(row, bytes);
        }
        nextRow = row + 1;
    }

    /** Hands the buffered digests to the system, so that they survive this process. Only {@link #close} syncs. */
    public synchronized void flush() throws IOException {
        requireUsable();
        assert rows.position() % (HashTable.INDEX_BYTES + table.digestBytes()) == 0
                : rows.position() + " bytes are not whole rows of " + algorithm();
        assert nextRow <= table.rowCount() && table.rowOffset(nextRow) - rows.position() >= table.rowOffset(0)
                : rows.position() + " bytes before row " + nextRow + " leave a table of " + table.rowCount() + " rows";
        usable = false;
        file.write(rows.flip(), table.rowOffset(nextRow) - rows.remaining());
        rows.clear();
        // The checksums follow their digests, so that a kill in between leaves digests without any, which is harmless.
        if (checksums != null) {
            checksums.flush();
        }
        usable = true;
    }

    private void requireUsable() {
        if (!usable) {
            throw new IllegalStateException("the writer of " + snapshot.file() + " has failed or been closed");
        }
    }

    /** Flushes the digests, makes them durable, and closes the snapshot. */
    @Override
    public synchronized void close() throws IOException {
        try (snapshot;
                file;
                checksums) {
            if (usable) {
                flush();
                file.syncIfSupported();
                if (checksums != null) {
                    checksums.sync();
                }
            }
        } finally {
            usable = false;
        }
    }
}
