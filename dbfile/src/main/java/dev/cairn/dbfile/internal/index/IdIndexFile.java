package dev.cairn.dbfile.internal.index;

import dev.cairn.core.internal.function.BackgroundWork;
import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.FormatException.Kind;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SparseReads;
import dev.cairn.dbfile.internal.search.SearchIndex;
import dev.cairn.dbfile.internal.search.SearchIndexWriter;
import dev.cairn.dbfile.internal.search.SearchStamp;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The file {@code NAME.idx}: an {@link IndexHeader}, an {@link IdTable}, and in version 2 a {@link SearchIndex}. */
public record IdIndexFile(
        IdTable table, boolean inWalkOrder, @Nullable SearchIndex searchIndex) {
    private static final int NO_INDEX = -1;

    /** The path of a snapshot's index. A symbolic link without one of its own uses its target's, if that exists. */
    public static Path pathFor(Path snapshot) {
        Path own = beside(snapshot);
        if (!Files.isSymbolicLink(snapshot) || Files.exists(own)) {
            return own;
        }
        try {
            Path shared = beside(snapshot.toRealPath());
            return Files.exists(shared) ? shared : own;
        } catch (IOException leadsNowhere) {
            return own;
        }
    }

    private static Path beside(Path snapshot) {
        return PathBytes.toPath(PathBytes.encode(PathBytes.decode(PathBytes.of(snapshot)) + ".idx"));
    }

    /** Whether an index, even a stale one, lies beside the snapshot. */
    public static boolean existsFor(Path snapshot) {
        return versionBeside(snapshot) != NO_INDEX;
    }

    /** Whether an index with a search part lies beside the snapshot, even one that is stale or has been emptied. */
    public static boolean existsForSearches(Path snapshot) {
        return versionBeside(snapshot) == IndexHeader.SEARCH_VERSION || isEmptyFile(pathFor(snapshot));
    }

    private static boolean isEmptyFile(Path path) {
        try {
            return Files.isRegularFile(path) && Files.size(path) == 0;
        } catch (IOException gone) {
            return false;
        }
    }

    private static int versionBeside(Path snapshot) {
        Path path = pathFor(snapshot);
        try {
            ByteBuffer start = Files.isRegularFile(path) ? readStart(path) : null;
            return start != null && start.getInt(0) == IndexHeader.MAGIC
                    ? start.getChar(IndexHeader.VERSION)
                    : NO_INDEX;
        } catch (IOException unreadable) {
            return NO_INDEX;
        }
    }

    /** Maps the snapshot's index, or returns null if there is none that belongs to it. */
    static @Nullable IdIndexFile open(SnapshotLayout layout, Arena arena, boolean hasCompanion, SparseReads reads) {
        MappedFile file;
        try {
            file = MappedFile.map(
                    pathFor(layout.file().path()), arena, layout.file().faults());
        } catch (IOException unusable) {
            return null;
        }
        IndexHeader header = IndexHeader.read(file, layout);
        if (header == null) {
            return null;
        }
        MemorySegment buckets = file.bytes().asSlice(IndexHeader.BYTES, IdTable.sizeBytes(layout.entryCount()));
        SearchStamp stamp = header.stamp();
        SearchIndex searchIndex = null;
        if (stamp != null) {
            MemorySegment pages = file.bytes().asSlice(IndexHeader.searchOffset(layout));
            searchIndex = new SearchIndex(layout, pages, header.searchBytes(), stamp, hasCompanion, reads);
        }
        return new IdIndexFile(new IdTable(layout, buckets), header.inWalkOrder(), searchIndex);
    }

    /** Builds the ID table of a snapshot that a scan has just written, and so is intact and in walk order. */
    public static IdIndexFile buildForWalkOrder(SnapshotLayout layout, Arena arena) {
        return new IdIndexFile(IdTable.build(layout, arena), true, null);
    }

    /** Writes version 1, which has the ID table alone. */
    public void write(SnapshotLayout layout, Path snapshot) throws IOException {
        try (FileReplacement file = begin(snapshot, layout)) {
            finish(file, layout, new IndexHeader(inWalkOrder, null, 0));
        }
    }

    /** Writes version 2. The ID table is built meanwhile, since that alone would leave all cores but one idle. */
    static void writeForSearches(
            SnapshotLayout layout,
            @Nullable CompanionFile companion,
            ThrowingSupplier<IdIndexFile, IOException> buildIds)
            throws IOException {
        try (FileReplacement file = begin(layout.file().path(), layout);
                BackgroundWork<IdIndexFile> building = new BackgroundWork<>("cairn-index", buildIds)) {
            SearchStamp stamp = SearchStamp.take(layout, companion != null);
            long bytes = new SearchIndexWriter(layout, companion).write(file, IndexHeader.searchOffset(layout), stamp);
            IdIndexFile ids = building.result();
            ids.finish(file, layout, new IndexHeader(ids.inWalkOrder, stamp, bytes));
        }
    }

    private static FileReplacement begin(Path snapshot, SnapshotLayout layout) throws IOException {
        Path path = pathFor(snapshot);
        requireReplaceable(path, layout.file().faults());
        FileReplacement file = FileReplacement.replace(Disk.system(), path);
        try {
            // The index reveals parts of file names, so it gets the snapshot's owner and permissions.
            file.takeAccessOf(snapshot);
            file.sweepAbandoned();
            return file;
        } catch (IOException | RuntimeException failure) {
            file.close();
            throw failure;
        }
    }

    private void finish(FileReplacement file, SnapshotLayout layout, IndexHeader header) throws IOException {
        file.write(ByteBuffer.wrap(header.toBytes(layout)), 0);
        MappedFile.write(table.buckets(), file, IndexHeader.BYTES);
        if (header.stamp() != null) {
            long tableEnd = IndexHeader.tableEnd(layout);
            file.write(ByteBuffer.allocate((int) (IndexHeader.searchOffset(layout) - tableEnd)), tableEnd);
        }
        file.commit();
    }

    /** The user did not choose this name, so anything but an index of a known version may be their own file. */
    private static void requireReplaceable(Path path, FormatException.Factory faults) throws IOException {
        if (!Files.isRegularFile(path) || Files.size(path) == 0) {
            return;
        }
        ByteBuffer start = readStart(path);
        if (start.getInt(0) != IndexHeader.MAGIC) {
            throw new FileSystemException(path.toString(), null, "not an ID index; move it away to have one written");
        }
        int version = start.getChar(IndexHeader.VERSION);
        if (version > IndexHeader.SEARCH_VERSION) {
            String detail = "it has index version " + version + "; remove it to have a version that we know written";
            throw faults.create(path, Kind.TOO_NEW, IndexHeader.VERSION, detail);
        }
    }

    /** Reads the magic number and the version. */
    private static ByteBuffer readStart(Path path) throws IOException {
        int length = IndexHeader.VERSION + Short.BYTES;
        try (InputStream in = Files.newInputStream(path)) {
            return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN).put(in.readNBytes(length));
        }
    }
}
