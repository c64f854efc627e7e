package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.format.BlobSpan;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SparseReads;
import dev.cairn.dbfile.internal.format.TimeBlob;

/** Makes the summaries of blocks, fastest in their order. For one thread. */
final class BlockSummarizer {
    private final SnapshotLayout layout;
    private final BlockChecksums checksums;
    private long nextRow;

    BlockSummarizer(SnapshotLayout layout) {
        this.layout = layout;
        this.checksums = new BlockChecksums(layout, new SparseReads());
    }

    /** Throws if a field is damaged, or the entries or their rows do not follow one another. */
    BlockSummary summarize(long firstEntry) throws FormatException {
        MappedFile file = layout.file();
        HashTable hashes = layout.hashes();
        long start = layout.lookup().entryOffset(firstEntry);
        long at = start;
        int rowCount = 0;
        int types = 0;
        long minSize = Long.MAX_VALUE;
        long maxSize = Long.MIN_VALUE;
        long minSeconds = Long.MAX_VALUE;
        long maxSeconds = Long.MIN_VALUE;
        for (long index = firstEntry; index < Blocks.end(firstEntry, layout.entryCount()); index++) {
            if (layout.lookup().entryOffset(index) != at) {
                throw file.damaged(at, "expected entry " + index + " to follow the one before");
            }
            long size = EntryLayout.sizeBytes(file, at);
            minSize = Math.min(minSize, size);
            maxSize = Math.max(maxSize, size);
            long seconds = TimeBlob.epochSeconds(file, at + EntryLayout.TIME);
            minSeconds = Math.min(minSeconds, seconds);
            maxSeconds = Math.max(maxSeconds, seconds);
            int mode = file.i32(at + EntryLayout.MODE);
            types |= 1 << ModeBits.typeNumber(mode);
            if (hashes != null && ModeBits.isRegularFile(mode)) {
                passRow(hashes, index, rowCount++ == 0);
            }
            at = BlobSpan.end(layout.pathSpan(at));
        }
        int entriesBytes = (int) (at - start);
        long firstRow = nextRow - rowCount;
        return new BlockSummary(
                start,
                entriesBytes,
                checksums.ofEntries(firstEntry, start, entriesBytes),
                firstRow,
                rowCount,
                hashes == null ? 0 : checksums.ofRows(hashes, firstRow, rowCount),
                types,
                minSize,
                maxSize,
                minSeconds,
                maxSeconds);
    }

    private void passRow(HashTable hashes, long index, boolean isFirstOfBlock) throws FormatException {
        long row = hashes.rowOf(index, nextRow);
        if (row != nextRow && !isFirstOfBlock) {
            throw layout.file().damaged(hashes.rowOffset(nextRow), "expected the row of entry " + index);
        }
        nextRow = row + 1;
    }
}
