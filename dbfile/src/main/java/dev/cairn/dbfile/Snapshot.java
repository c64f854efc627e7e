package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.OriginBlobs;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.StructureCheck;
import dev.cairn.dbfile.internal.index.EntrySequence;
import dev.cairn.dbfile.internal.index.WalkOrder;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * An open snapshot file, mapped into memory. Opening takes the same time and heap at any size.
 *
 * <p>It is safe for many threads, and an interrupt does not harm it. Read it as {@link Entry} records for convenience,
 * or through an {@link EntryCursor} for speed. Once it is closed, even by another thread in the middle of a read, every
 * read of entries through it or its cursors, streams and maps throws {@link IllegalStateException}. The JVM may also
 * set the interrupt status of a thread that it stops in mid-read.
 *
 * <p>Reads check what they touch, and throw {@link SnapshotFormatException}; streams and maps wrap that in
 * {@link java.io.UncheckedIOException}. A changed byte that leaves a field plausible shows only in
 * {@link #verifyChecksum}.
 *
 * <p>The file and its index may be replaced or deleted while open. Neither may be truncated, or the JVM throws
 * {@link InternalError} at or soon after a read of the lost part.
 *
 * {@snippet :
 * try (Snapshot snapshot = Snapshot.open(file)) {
 *     Entry notes = snapshot.find(BytePath.of("docs/notes.txt")).orElseThrow();
 *     long hashed = snapshot.entries().filter(e -> e.digest().isPresent()).count();
 * }
 * }
 */
@SuppressWarnings("InvalidBlockTag") // Error Prone does not know Javadoc's @hidden.
public final class Snapshot implements AutoCloseable {
    private final OpenSnapshot inner;
    private final SnapshotLayout layout;
    private final Origin origin;
    private final @Nullable HashAlgorithm algorithm;

    /**
     * Takes ownership of a snapshot that another package of this module has opened.
     *
     * @hidden
     */
    @SuppressWarnings("exports")
    public Snapshot(OpenSnapshot inner) {
        this.inner = inner;
        this.layout = inner.layout();
        OriginBlobs blobs = layout.origin();
        this.origin =
                new Origin(new BytePath(blobs.root()), blobs.tool(), blobs.os(), blobs.architecture(), blobs.created());
        this.algorithm = layout.hashes() == null ? null : HashAlgorithm.of(layout.hashes());
    }

    /**
     * Maps a file, reads its header and checks that its parts lie within it.
     *
     * @return a snapshot that the caller must close
     * @throws SnapshotFormatException if it is no snapshot, or is unfinished, truncated or too new
     */
    public static Snapshot open(Path file) throws IOException {
        return new Snapshot(OpenSnapshot.open(file, SnapshotFormatException.FACTORY));
    }

    /**
     * The parts of the snapshot, for the other packages of this module.
     *
     * @hidden
     */
    @SuppressWarnings("exports")
    public OpenSnapshot inner() {
        return inner;
    }

    /** The path by which the snapshot was opened. */
    public Path file() {
        return layout.file().path();
    }

    /** The size of the snapshot file itself, in bytes. */
    public long sizeBytes() {
        return layout.file().length();
    }

    /** The format version: 1, or 0x8001 for the wide form that a file past 4 GiB has. */
    public int version() {
        return layout.header().version();
    }

    /** The header's feature bits: 2 with a hash table, else 0. */
    public int features() {
        return layout.header().features();
    }

    /** Which tree this is, and when and by what it was recorded. */
    public Origin origin() {
        return origin;
    }

    /** The number of entries of all types. */
    public long entryCount() {
        return layout.entryCount();
    }

    /** The number of regular files. */
    public long fileCount() {
        return layout.header().fileCount();
    }

    /** Counts the regular files without a digest, which without a hash table is all of them. */
    public long countPending() {
        return layout.hashes() == null ? fileCount() : layout.hashes().countPending();
    }

    /**
     * Counts the files that {@linkplain EntryCursor#hasDamagedDigest have a damaged digest}. It reads each digest once,
     * and gives 0 without a hash table or a companion.
     */
    public long countDamagedDigests() {
        CompanionFile companion = inner.companion();
        HashTable hashes = layout.hashes();
        long damaged = 0;
        for (long row = 0; companion != null && hashes != null && row < hashes.rowCount(); row++) {
            damaged += companion.isDigestDamaged(hashes, row) ? 1 : 0;
        }
        return damaged;
    }

    /** The algorithm of the hash table, if there is one. */
    public Optional<HashAlgorithm> hashAlgorithm() {
        return Optional.ofNullable(algorithm);
    }

    /**
     * The snapshot's companion file, if it has a sound one. The first use of the companion, by this or any other
     * method, reads all of it to verify it.
     */
    public Optional<Companion> companion() {
        return Optional.ofNullable(inner.companion()).map(Companion::new);
    }

    /**
     * Why a file that has the companion's name is ignored: it belongs to another snapshot, is no companion, cannot be
     * read, is damaged or is too new. The last two give a {@link SnapshotFormatException}. The result is empty if the
     * file is used, or there is none.
     */
    public Optional<IOException> companionProblem() {
        inner.requireOpen();
        return Optional.ofNullable(inner.companionLookup().problem());
    }

    /**
     * Whether the snapshot should have a companion but cannot use it. The companion is then damaged, unreadable or too
     * new, or has been replaced by another snapshot's companion that lists suspect or unread files. Damaged digests,
     * hard links, link targets and unseen disks then go unnoticed, so an answer such as "no difference" is in doubt.
     * {@link #companionProblem} says what is wrong.
     */
    public boolean hasLostCompanion() {
        inner.requireOpen();
        return inner.companionLookup().isLost();
    }

    /**
     * Reads one entry in constant time, and its digest in logarithmic time at worst.
     *
     * @throws IndexOutOfBoundsException if the index is negative or not below {@link #entryCount}
     */
    public Entry entry(long index) throws SnapshotFormatException {
        EntryCursor cursor = cursor();
        cursor.moveTo(index);
        return cursor.entry();
    }

    /**
     * Looks up an entry that must be there, at the cost of {@link #find(EntryId)}.
     *
     * @throws UnknownIdException if no entry has the ID
     */
    public Entry entry(EntryId id) throws SnapshotFormatException {
        return find(id).orElseThrow(() -> new UnknownIdException(file(), id));
    }

    /**
     * Looks an entry up in constant time. Without a usable {@linkplain #writeIndex index file}, the first lookup reads
     * the whole snapshot and builds an index off the heap, of 16 bytes an entry.
     *
     * @return empty if no entry has the ID
     * @throws SnapshotFormatException if the entry is damaged, or an index must be built and the checksum is wrong
     */
    public Optional<Entry> find(EntryId id) throws SnapshotFormatException {
        EntryCursor cursor = cursor();
        if (!cursor.find(id)) {
            return Optional.empty();
        }
        Entry entry = cursor.entry();
        if (!EntryId.forPath(entry.path()).equals(id)) {
            throw cursor.wrongEntry(id);
        }
        return Optional.of(entry);
    }

    /**
     * Looks up an entry by its path, at the cost of {@link #find(EntryId)}.
     *
     * @param path spelled as the snapshot stores it: relative, without {@code ./} or a trailing slash
     * @return empty if no entry has the path
     */
    public Optional<Entry> find(BytePath path) throws SnapshotFormatException {
        EntryCursor cursor = cursor();
        return cursor.find(path) ? Optional.of(cursor.entry()) : Optional.empty();
    }

    /** All entries in the order of the file. The stream splits evenly when it is parallel. */
    public Stream<Entry> entries() {
        inner.requireOpen();
        return StreamSupport.stream(new EntrySpliterator(this, 0, entryCount()), false);
    }

    /** A cursor over all entries in the order of the file. */
    public EntryCursor cursor() {
        return cursor(0, entryCount());
    }

    /**
     * A cursor over the indexes from {@code from} up to but not including {@code to}.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= from <= to <= entryCount()}
     */
    public EntryCursor cursor(long from, long to) {
        inner.requireOpen();
        Objects.checkFromToIndex(from, to, entryCount());
        return new EntryCursor(inner, from, to, null);
    }

    /**
     * A cursor over the entries that a sequence chooses.
     *
     * @hidden
     */
    @SuppressWarnings("exports")
    public EntryCursor cursorOver(EntrySequence sequence) {
        inner.requireOpen();
        return new EntryCursor(inner, 0, entryCount(), sequence);
    }

    /**
     * A cursor over a path and all that is below it, in walk order. The range is found by bisection.
     *
     * <p>Bisection needs to know whether the file is in walk order, which the index file records. Without one, the
     * first call reads all paths. A file in another order is sorted off the heap, once.
     *
     * @param path {@link BytePath#ROOT} for the whole snapshot; an absent path gives no entries
     * @throws SnapshotFormatException if a path that it reads is damaged, or the sort finds one path twice
     */
    public EntryCursor subtree(BytePath path) throws SnapshotFormatException {
        inner.requireOpen();
        try {
            WalkOrder order = inner.indexes().walkOrder();
            long from = order.start(path.bytes());
            long to = order.end(from, path.bytes(), path.length(), new PathBuffer());
            return order.isAsStored() ? cursor(from, to) : cursorOver(order.range(from, to));
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /**
     * A cursor over the entries directly in a directory, by name. It jumps over the rest of the {@link #subtree}.
     *
     * @param directory {@link BytePath#ROOT} for the top; an absent path gives no entries
     */
    public EntryCursor children(BytePath directory) throws SnapshotFormatException {
        inner.requireOpen();
        try {
            return cursorOver(inner.indexes().treeNodes().children(directory.bytes()));
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** A read-only view of the entries by ID. */
    public Map<EntryId, Entry> entriesById() {
        return SnapshotMaps.entriesById(this);
    }

    /** A read-only view of the digests by ID, without pending ones. Its size is counted when asked for. */
    public Map<EntryId, Digest> digestsById() {
        return SnapshotMaps.digestsById(this);
    }

    /**
     * A read-only view from each digest to the index of the first entry that has it. The first call sorts the digests,
     * off the heap.
     *
     * @return an empty map if the snapshot has no hash table
     */
    public Map<Digest, Long> indexesByDigest() throws SnapshotFormatException {
        inner.requireOpen();
        try {
            return layout.hashes() == null
                    ? Map.of()
                    : SnapshotMaps.indexesByDigest(inner.indexes().distinctDigests(layout.hashes()));
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /**
     * Writes the index beside the snapshot, as {@code NAME.idx}. With it a lookup or a search reads little more than
     * its answer. It is only a cache: missing, stale or damaged, it changes speed and never an answer. Writing it uses
     * the common fork-join pool.
     *
     * @throws SnapshotFormatException if the snapshot is damaged, or the existing index has a newer version
     * @throws IOException if a file that is not such an index has that name, or the index cannot be written
     */
    public void writeIndex() throws IOException {
        inner.requireOpen();
        inner.indexes().writeIndexFile();
    }

    /**
     * Compares the checksum with all that it covers, which is everything but the header and the hash table.
     *
     * @throws SnapshotFormatException if the checksum does not match
     */
    public void verifyChecksum() throws SnapshotFormatException {
        inner.requireOpen();
        try {
            inner.indexes().verifyChecksum();
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /**
     * Verifies the checksum, every offset, mark, count and time, each ID against its path, that no path comes twice,
     * and that nothing follows the end. With a companion file, it verifies that, and each digest that has a checksum
     * there. It uses the common fork-join pool.
     *
     * <p>A companion that cannot be read, is too new or is another snapshot's is not known to be damaged, and is passed
     * over. So the digests have been verified only if the snapshot has not {@linkplain #hasLostCompanion lost its own}.
     *
     * @throws SnapshotFormatException for the first fault that it finds
     */
    public void check() throws SnapshotFormatException {
        try {
            verifyChecksum();
            StructureCheck.checkHeader(layout);
            StructureCheck.run(layout);
            WalkOrder.checkPathsAreDistinct(layout);
            checkCompanion();
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** Checks the companion itself, and then each digest against its checksum there. */
    private void checkCompanion() throws FormatException {
        if (inner.companionLookup().problem() instanceof SnapshotFormatException problem
                && problem.problem() != SnapshotFormatException.Problem.TOO_NEW) {
            throw problem;
        }
        CompanionFile companion = inner.companion();
        HashTable hashes = layout.hashes();
        for (long row = 0; companion != null && hashes != null && row < hashes.rowCount(); row++) {
            if (companion.isDigestDamaged(hashes, row)) {
                throw layout.damagedDigest(
                        row, entry(hashes.entryIndex(row)).path().toString());
            }
        }
    }

    /** Unmaps the file and frees the indexes. Closing again does nothing. */
    @Override
    public void close() {
        inner.close();
    }
}
