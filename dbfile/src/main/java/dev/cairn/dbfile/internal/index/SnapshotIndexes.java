package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SparseReads;
import dev.cairn.dbfile.internal.search.SearchIndex;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The indexes of one open snapshot. Each is mapped or built when first needed, and lives in the snapshot's arena. */
public final class SnapshotIndexes {
    public static final long ABSENT = IdTable.ABSENT;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private final SnapshotLayout layout;
    private final Arena arena;
    private final CompanionLookup companion;
    private final SparseReads reads = new SparseReads();

    private volatile @Nullable IdTable ids;
    private volatile @Nullable WalkOrder walkOrder;
    private volatile boolean checksumVerified;

    // Guarded by this.
    private boolean lookedForFile;
    private @Nullable IdIndexFile indexFile;
    private @Nullable IdTable builtIds;
    private @Nullable DistinctDigests digests;

    public SnapshotIndexes(SnapshotLayout layout, Arena arena, CompanionLookup companion) {
        this.layout = layout;
        this.companion = companion;
        this.arena = arena;
    }

    /** The index of the entry whose ID is at {@code offset}, or {@link #ABSENT}. */
    public long indexOf(byte[] id, int offset) throws FormatException {
        long first = (long) LONGS.get(id, offset);
        long second = (long) LONGS.get(id, offset + 8);
        int third = (int) INTS.get(id, offset + 16);
        IdTable table = ids;
        if (table == null) {
            table = mapOrBuildIds();
        }
        if (reads.isActive()) {
            table.announceReads(first, second, third, reads);
        }
        long index = table.find(first, second, third);
        return index != IdTable.DAMAGED ? index : buildIds().find(first, second, third);
    }

    private synchronized IdTable mapOrBuildIds() throws FormatException {
        IdIndexFile file = indexFile();
        if (file == null || builtIds != null) {
            return buildIds();
        }
        ids = file.table();
        return file.table();
    }

    private synchronized IdTable buildIds() throws FormatException {
        if (builtIds == null) {
            // A table built from damaged IDs would wrongly report their entries as absent.
            verifyChecksumOnce();
            builtIds = IdTable.build(layout, arena);
            ids = builtIds;
        }
        return builtIds;
    }

    private synchronized @Nullable IdIndexFile indexFile() {
        if (!lookedForFile) {
            indexFile = IdIndexFile.open(layout, arena, companion.isPresent(), reads);
            lookedForFile = true;
        }
        return indexFile;
    }

    /** The search part of the index file, or null if there is none to use. */
    public @Nullable SearchIndex searchIndex() {
        IdIndexFile file = indexFile();
        return file == null ? null : file.searchIndex();
    }

    public WalkOrder walkOrder() throws FormatException {
        WalkOrder known = walkOrder;
        return known != null ? known : findWalkOrder();
    }

    /** A new view of the snapshot as a tree, for one thread. */
    public TreeNodes treeNodes() throws FormatException {
        return new TreeNodes(layout, walkOrder());
    }

    private synchronized WalkOrder findWalkOrder() throws FormatException {
        WalkOrder order = walkOrder;
        if (order == null) {
            IdIndexFile file = indexFile();
            boolean asStored = file != null ? file.inWalkOrder() : isKnownScan() || WalkOrder.isStoredInOrder(layout);
            order = asStored ? new WalkOrder(layout, null) : WalkOrder.bySorting(layout, arena);
            walkOrder = order;
        }
        return order;
    }

    /** Only a scan writes a companion, and it writes in walk order. An unread one is not worth reading for this. */
    private boolean isKnownScan() {
        return companion.hasBeenRead() && companion.get() != null;
    }

    public synchronized DistinctDigests distinctDigests(HashTable table) throws FormatException {
        if (digests == null) {
            digests = new DistinctDigests(layout, table, arena);
        }
        return digests;
    }

    public void writeIndexFile() throws IOException {
        // The checksum is verified anew, because searches will from now on trust any bytes that match the index.
        verifyChecksum();
        IdIndexFile.writeForSearches(
                layout, companion.get(), () -> new IdIndexFile(buildIds(), WalkOrder.isStoredInOrder(layout), null));
        forgetIndexFile();
    }

    /** Makes the next search map the index file again. */
    private synchronized void forgetIndexFile() {
        lookedForFile = false;
    }

    public void verifyChecksum() throws FormatException {
        layout.verifyChecksum();
        checksumVerified = true;
    }

    /** Verifies the checksum unless that has succeeded before, so that several queries pay for it once. */
    public void verifyChecksumOnce() throws FormatException {
        if (!checksumVerified) {
            verifyChecksum();
        }
    }
}
