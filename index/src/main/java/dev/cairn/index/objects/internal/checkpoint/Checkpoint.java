package dev.cairn.index.objects.internal.checkpoint;

import static dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.KEY_BYTES;
import static dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.SHAPE_BYTES;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.ReplayStart;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import dev.cairn.index.internal.table.SlotTable.PageShape;
import dev.cairn.index.objects.internal.catalog.CatalogPart;
import dev.cairn.index.objects.internal.catalog.KeyOrder;
import dev.cairn.index.objects.internal.catalog.PartitionSums;
import dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.Header;
import dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.PartSummary;
import dev.cairn.index.objects.internal.record.Key;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint that fits its log, open for reading. Opening verifies only what ties it to the log, and any later read
 * throws if it meets damage. For one thread at a time.
 */
public final class Checkpoint implements Closeable {
    private final Header header;
    private final CheckpointBlocks blocks;
    private final List<PartSummary> parts = new ArrayList<>();

    private volatile boolean damaged;

    record SavedPart(CatalogPart.Tables tables, List<Key> lostKeys) {}

    private Checkpoint(Header header, CheckpointBlocks blocks) {
        this.header = header;
        this.blocks = blocks;
    }

    /** Returns null if the log has no checkpoint, or one that is damaged, too new, out of date or another log's. */
    public static @Nullable Checkpoint open(LogFiles files, MappedLog log, int partCount) {
        Path path = CheckpointFormat.file(files);
        // Tables are saved as they are in memory, and the format says that they are little-endian.
        if (!Files.isRegularFile(path) || ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
            return null;
        }
        try {
            DiskFile file = files.disk().openForReading(path);
            try {
                Header header = Header.of(CheckpointFormat.HEADER.read(file, path));
                Checkpoint checkpoint = new Checkpoint(header, new CheckpointBlocks(path, file, header.id()));
                checkpoint.readSummaries(partCount);
                checkpoint.requireToFit(log);
                return checkpoint;
            } catch (IOException | RuntimeException failure) {
                file.close();
                throw failure;
            }
        } catch (IOException unusable) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "replaying the whole log", unusable);
            return null;
        }
    }

    private void readSummaries(int partCount) throws IOException {
        blocks.seek(header.summariesOffset(), false);
        ByteBuffer summaries = blocks.next(partCount * PartSummary.BYTES);
        while (summaries.hasRemaining()) {
            PartSummary part = PartSummary.get(summaries);
            blocks.require(parts.isEmpty() || part.position() >= parts.getLast().position(), "positions that rise");
            parts.add(part);
        }
    }

    /** The segments that a checkpoint points into must exist, since replaying the tail reads replaced records. */
    private void requireToFit(MappedLog log) throws IOException {
        blocks.require(header.logId() == log.id(), "the checkpoint of this log");
        blocks.require(
                log.firstSegment() <= header.oldestSegment()
                        && header.oldestSegment() <= Frame.segmentOf(start().from()),
                "a checkpoint from after the last compaction");
        blocks.require(
                header.fingerprint() >= 0
                        && header.fingerprint()
                                == CheckpointFormat.fingerprint(log, header.markEnd(), start().durableEnd()),
                "the checkpoint of this copy of the log");
    }

    void noteDamaged() {
        damaged = true;
    }

    /** Whether loading a part has met damage, so that the next opening would have to replay the whole log too. */
    public boolean hasProvedDamaged() {
        return damaged;
    }

    public long seed() {
        return header.seed();
    }

    public ReplayStart start() {
        return new ReplayStart(parts.getFirst().position(), parts.getLast().position());
    }

    public CheckpointWriter.Coverage coverage() {
        return new CheckpointWriter.Coverage(start().from(), header.summariesOffset());
    }

    PartSummary summary(int part) {
        return parts.get(part);
    }

    /** The locations that a part's table had for a hash. It reads one page. */
    long[] probe(int part, long hash) throws IOException {
        blocks.seek(summary(part).offset(), false);
        List<PageShape> shapes = readShapes();
        if (shapes.isEmpty()) {
            return new long[0];
        }
        long pagesBefore = SlotTable.indexOfPage(shapes, hash);
        blocks.seek(blocks.offset() + pagesBefore * (CheckpointFormat.FRAMING_BYTES + SlotTable.PAGE_BYTES), false);
        // The page is copied, because a table reads its slots as aligned words and a block's payload is not aligned.
        ByteBuffer page = blocks.next(SlotTable.PAGE_BYTES);
        byte[] aligned = new byte[SlotTable.PAGE_BYTES];
        page.get(aligned);
        return SlotTable.allIn(new UnsafeBuffer(aligned), hash);
    }

    SavedPart load(int part, PagePool pool) throws IOException {
        PartSummary summary = summary(part);
        blocks.seek(summary.offset(), true);
        List<PageShape> shapes = readShapes();
        SlotTable table = new SlotTable(pool, shapes, readPages(shapes.size(), SlotTable.PAGE_BYTES, pool));
        KeyOrder order = readKeyOrder(summary.leafCount(), pool);
        blocks.require(summary.sumPageCount() > 0 && Long.bitCount(summary.sumPageCount()) == 1, "a power of two");
        PartitionSums sums = new PartitionSums(pool, readPages(summary.sumPageCount(), PartitionSums.PAGE_BYTES, pool));
        return new SavedPart(
                new CatalogPart.Tables(table, order, sums, summary.counts().copy(), summary.miscounted()),
                readKeys(summary.lostKeyCount()));
    }

    private List<PageShape> readShapes() throws IOException {
        List<PageShape> shapes = new ArrayList<>();
        for (ByteBuffer in = blocks.next(); in.remaining() >= SHAPE_BYTES; ) {
            shapes.add(new PageShape(in.getChar(), in.getChar()));
        }
        blocks.require(SlotTable.fitTogether(shapes), "the pages of a table");
        return shapes;
    }

    private List<UnsafeBuffer> readPages(long count, int pageBytes, PagePool pool) throws IOException {
        List<UnsafeBuffer> pages = new ArrayList<>();
        while (pages.size() < count) {
            ByteBuffer saved = blocks.next(pageBytes);
            UnsafeBuffer page = pool.allocateUncleared(pageBytes);
            page.putBytes(0, saved, pageBytes);
            pages.add(page);
        }
        return pages;
    }

    private KeyOrder readKeyOrder(long leafCount, PagePool pool) throws IOException {
        KeyOrder order = new KeyOrder(pool);
        for (long leaf = 0; leaf < leafCount; leaf++) {
            ByteBuffer in = blocks.next();
            blocks.require(in.remaining() >= KEY_BYTES && order.restoreLeaf(CheckpointFormat.getKey(in), in), "a leaf");
        }
        return order;
    }

    private List<Key> readKeys(long count) throws IOException {
        List<Key> keys = new ArrayList<>();
        while (keys.size() < count) {
            for (ByteBuffer in = blocks.next(); in.remaining() >= KEY_BYTES; ) {
                keys.add(CheckpointFormat.getKey(in));
            }
        }
        return keys;
    }

    @Override
    public void close() throws IOException {
        blocks.close();
    }
}
