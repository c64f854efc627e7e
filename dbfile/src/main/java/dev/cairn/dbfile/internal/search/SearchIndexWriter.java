package dev.cairn.dbfile.internal.search;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.sort.ParallelRanges;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the search part of a snapshot whose checksum is known to be right.
 *
 * <pre>
 * stream:  | segment | ... | u64 offset of each segment |
 * segment: | summary of each block | u32 start of each list, and the end of the last | lists |
 * </pre>
 */
public record SearchIndexWriter(
        SnapshotLayout layout, @Nullable CompanionFile companion) {
    /** A segment takes about 10 MB of heap while it is built, and is given room to spare. */
    private static final long HEAP_BYTES_PER_SEGMENT = 24 << 20;

    private static final int MAX_SEGMENTS_AT_ONCE = 8;

    /** Returns the length of the stream. It throws if the snapshot has a fault that its checksum does not show. */
    public long write(DiskFile file, long fileOffset, SearchStamp stamp) throws IOException {
        PageWriter out = new PageWriter(file, fileOffset, stamp.seed(layout));
        int segmentCount = Blocks.segmentCount(layout.entryCount());
        int atOnce = segmentsAtOnce();
        ByteBuffer offsets = Pages.littleEndian(new byte[segmentCount * Long.BYTES]);
        for (int first = 0; first < segmentCount; first += atOnce) {
            try (Arena arena = Arena.ofShared()) {
                for (List<MemorySegment> segment : build(first, Math.min(first + atOnce, segmentCount), arena)) {
                    offsets.putLong(out.position());
                    for (MemorySegment part : segment) {
                        out.append(part);
                    }
                }
            }
        }
        out.append(MemorySegment.ofBuffer(offsets.rewind()));
        return out.finish();
    }

    private static int segmentsAtOnce() {
        Runtime runtime = Runtime.getRuntime();
        long affordable = Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_BYTES_PER_SEGMENT);
        return Math.clamp(affordable, 1, MAX_SEGMENTS_AT_ONCE);
    }

    private List<List<MemorySegment>> build(int from, int to, Arena arena) throws FormatException {
        return ParallelRanges.map(from, to, 1, (segment, _) -> build((int) segment, arena));
    }

    private List<MemorySegment> build(int segment, Arena arena) throws FormatException {
        int blockCount = Blocks.countIn(segment, layout.entryCount());
        Slots slots = new Slots(blockCount);
        ByteBuffer summaries = Pages.littleEndian(new byte[blockCount * BlockSummary.BYTES]);
        try (Arena scratch = Arena.ofConfined()) {
            PostingLog log = new PostingLog(slots.count(), blockCount, scratch);
            BlockKeys keys = new BlockKeys(layout, companion, slots, log);
            BlockSummarizer summarizer = new BlockSummarizer(layout);
            for (int block = 0; block < blockCount; block++) {
                long firstEntry = Blocks.firstEntry(segment, block);
                BlockSummary summary = summarizer.summarize(firstEntry);
                summary.write(summaries);
                keys.add(firstEntry, summary);
            }
            PostingLists lists = new PostingLists(log, slots.count(), blockCount, arena);
            MemorySegment starts = arena.allocateFrom(MappedFile.U32, lists.starts());
            return List.of(MemorySegment.ofBuffer(summaries.rewind()), starts, lists.bytes());
        }
    }
}
