package dev.cairn.dbfile;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.format.EntryEncoder;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SnapshotOutput;
import dev.cairn.dbfile.internal.index.WalkOrder;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Writes a snapshot from entries that the caller supplies, in constant memory. To record a real directory, use {@link
 * dev.cairn.dbfile.scan.TreeScanner}.
 *
 * <p>Add entries, then commit once. The file appears under its name only then, whole and synced; closing without a
 * commit leaves nothing behind. A file that would pass 4 GiB gets the wide form. A writer is for one thread; after a
 * commit, a close or an I/O failure it throws {@link IllegalStateException}.
 *
 * {@snippet :
 * try (SnapshotWriter writer = SnapshotWriter.create(file, BytePath.of("/srv/photos"))) {
 *     writer.add(BytePath.ROOT, 4096, FileMode.ofPosix(040755), modified);
 *     writer.add(BytePath.of("cat.jpg"), 2_000_000, FileMode.ofPosix(0100644), modified);
 *     writer.commit();
 * }
 * }
 */
public final class SnapshotWriter implements Closeable {
    private static final int BATCH_BYTES = 16 * 1024;

    private final Path target;
    private final FileReplacement file;
    private final SnapshotOutput output;
    private final EntryEncoder encoder = new EntryEncoder();
    private @Nullable BytePath previous;
    private boolean inWalkOrder = true;
    private long entryCount;
    private boolean accepting = true;

    SnapshotWriter(Path target, BytePath root, boolean mayReplace, long maxNarrowBytes) throws IOException {
        this.target = target;
        this.file = SnapshotOutput.beginFile(Disk.system(), target, mayReplace);
        try {
            OffsetDateTime now = OffsetDateTime.now(ZoneId.systemDefault());
            this.output = new SnapshotOutput(file, root.bytes(), now, maxNarrowBytes);
        } catch (IOException | RuntimeException failure) {
            file.close();
            throw failure;
        }
    }

    /**
     * Starts a new file.
     *
     * @param root the absolute path of the tree that the entries describe
     * @throws java.nio.file.FileAlreadyExistsException if the file exists; the commit checks again
     */
    public static SnapshotWriter create(Path file, BytePath root) throws IOException {
        return new SnapshotWriter(file, root, false, SnapshotOutput.MAX_NARROW_BYTES);
    }

    /**
     * Starts a file whose commit atomically replaces any file of that name.
     *
     * @param root the absolute path of the tree that the entries describe
     * @throws java.nio.file.AccessDeniedException if the file exists and is not writable
     */
    public static SnapshotWriter replace(Path file, BytePath root) throws IOException {
        return new SnapshotWriter(file, root, true, SnapshotOutput.MAX_NARROW_BYTES);
    }

    /**
     * Appends an entry. Any order will do, but {@linkplain BytePath walk order} spares readers a sort.
     *
     * @param path {@link BytePath#ROOT}, or at most 1 MiB of names joined by single slashes, none {@code .} or
     *     {@code ..}
     * @return the entry's index in the snapshot
     * @throws IllegalArgumentException for any other path or a negative size; the writer stays usable
     */
    public long add(BytePath path, long sizeBytes, FileMode mode, OffsetDateTime modified) throws IOException {
        requireAccepting();
        if (path.length() > EntryLayout.MAX_PATH_BYTES) {
            throw new IllegalArgumentException("a path may have 1 MiB, not " + path.length() + " bytes");
        }
        if (!path.equals(BytePath.ROOT) && !PathBytes.isBelowRoot(path.bytes())) {
            throw new IllegalArgumentException("not a plain relative path: " + path);
        }
        if (sizeBytes < 0) {
            throw new IllegalArgumentException("negative size " + sizeBytes + " for " + path);
        }
        inWalkOrder &= previous == null || previous.compareTo(path) < 0;
        previous = path;
        int offsetSeconds = modified.getOffset().getTotalSeconds();
        encoder.add(path.bytes(), sizeBytes, mode.bits(), modified.toEpochSecond(), modified.getNano(), offsetSeconds);
        if (encoder.encodedBytes() >= BATCH_BYTES) {
            accepting = false;
            output.append(encoder.take());
            accepting = true;
        }
        return entryCount++;
    }

    /**
     * Finishes a snapshot without digests, syncs it, and gives it its name.
     *
     * @throws IllegalArgumentException if a path was added twice
     * @throws java.nio.file.FileAlreadyExistsException if the writer came from {@link #create} and the name has since
     *     been taken
     */
    public void commit() throws IOException {
        publish(0);
    }

    /**
     * Finishes a snapshot with a pending digest for each regular file, syncs it, and gives it its name.
     *
     * @return the writer that fills the digests in, which the caller closes
     * @throws IllegalArgumentException if a path was added twice
     * @throws java.nio.file.FileAlreadyExistsException if the writer came from {@link #create} and the name has since
     *     been taken
     */
    public DigestWriter commitWithHashTable(HashAlgorithm algorithm) throws IOException {
        publish(algorithm.digestBytes());
        return DigestWriter.open(target);
    }

    /** Finishes and commits the file. With 0 for {@code digestBytes}, it gets no hash table. */
    private void publish(int digestBytes) throws IOException {
        requireAccepting();
        accepting = false;
        output.append(encoder.take());
        output.finish(digestBytes);
        if (!inWalkOrder) {
            requireDistinctPaths();
        }
        file.commit();
    }

    private void requireDistinctPaths() throws IOException {
        try (Arena arena = Arena.ofConfined()) {
            SnapshotLayout layout =
                    SnapshotLayout.read(MappedFile.map(file.temporary(), arena, SnapshotFormatException.FACTORY));
            try {
                WalkOrder.bySorting(layout, arena);
            } catch (FormatException repeated) {
                throw new IllegalArgumentException("a path was added twice: " + repeated.getReason(), repeated);
            }
        }
    }

    private void requireAccepting() {
        if (!accepting) {
            throw new IllegalStateException("the writer of " + target + " has committed, failed or been closed");
        }
    }

    /** Discards the file unless it was committed. */
    @Override
    public void close() throws IOException {
        accepting = false;
        file.close();
    }
}
