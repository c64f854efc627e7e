package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.LookupTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SparseReads;
import java.util.zip.CRC32;

/** Computes the checksums of a {@link BlockSummary} from the snapshot. For one thread. */
final class BlockChecksums {
    private static final int CHUNK_BYTES = 8192;

    private final SnapshotLayout layout;
    private final SparseReads reads;
    private final CRC32 crc = new CRC32();
    private final byte[] chunk = new byte[CHUNK_BYTES];

    BlockChecksums(SnapshotLayout layout, SparseReads reads) {
        this.layout = layout;
        this.reads = reads;
    }

    int ofEntries(long firstEntry, long entriesOffset, int entriesBytes) {
        LookupTable lookup = layout.lookup();
        crc.reset();
        add(entriesOffset, entriesOffset + entriesBytes);
        add(lookup.rowOffset(firstEntry), lookup.rowOffset(Blocks.end(firstEntry, layout.entryCount())));
        return (int) crc.getValue();
    }

    int ofRows(HashTable hashes, long firstRow, int rowCount) {
        crc.reset();
        add(hashes.rowOffset(firstRow), hashes.rowOffset(firstRow + rowCount));
        return (int) crc.getValue();
    }

    private void add(long from, long to) {
        reads.announce(layout.file().bytes(), from, to - from);
        for (long at = from; at < to; at += CHUNK_BYTES) {
            int length = (int) Math.min(CHUNK_BYTES, to - at);
            layout.file().copy(at, chunk, 0, length);
            crc.update(chunk, 0, length);
        }
    }
}
