package dev.cairn.index.objects.internal.checkpoint;

import static dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.FRAMING_BYTES;
import static dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.KEY_BYTES;
import static dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.LOST_KEYS_PER_BLOCK;
import static dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.SHAPE_BYTES;

import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.table.FrozenPage;
import dev.cairn.index.internal.table.SlotTable.FrozenSlots;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.FrozenPart;
import dev.cairn.index.objects.internal.catalog.KeyOrder.FrozenLeaf;
import dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.Header;
import dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.PartSummary;
import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Version;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Writes one checkpoint, beside lookups and commits. Each part is frozen at a position of its own, just before it is
 * written, so the pages that commits must copy meanwhile are never more than one part has.
 */
public final class CheckpointWriter {
    private static final int BUFFER_BYTES = 1 << 20;
    private static final int FREEZING_ATTEMPTS = 3;

    /** The most that is written between syncs, because a sync of the log may have to wait for those pages. */
    private static final long UNSYNCED_BYTES = 32 << 20;

    private final RecordLog log;
    private final Catalog catalog;
    private final FileReplacement file;
    private final Arena arena;
    private final long id = ThreadLocalRandom.current().nextLong();
    private ByteBuffer buffer;
    private long bufferOffset = CheckpointFormat.HEADER.sizeBytes();

    /** How far a checkpoint goes: a replay begins at {@code position}. */
    public record Coverage(long position, long sizeBytes) {}

    private CheckpointWriter(RecordLog log, Catalog catalog, FileReplacement file, Arena arena) {
        this.log = log;
        this.catalog = catalog;
        this.file = file;
        this.arena = arena;
        this.buffer = allocate(BUFFER_BYTES);
    }

    /** Replaces the log's checkpoint. All parts are loaded, and none points into a segment before the oldest. */
    public static Coverage write(LogFiles files, RecordLog log, Catalog catalog, long oldestSegment)
            throws IOException {
        Path model = log.segmentFile(log.lastSegment());
        try (FileReplacement file = FileReplacement.replace(files.disk(), CheckpointFormat.file(files), model);
                Arena arena = Arena.ofConfined()) {
            return new CheckpointWriter(log, catalog, file, arena).writeAll(oldestSegment);
        }
    }

    private Coverage writeAll(long oldestSegment) throws IOException {
        List<PartSummary> summaries = new ArrayList<>();
        long markEnd = 0;
        for (int number = 0; number < catalog.partCount(); number++) {
            if (number == catalog.partCount() - 1) {
                markEnd = markLog();
            }
            try (FrozenPart part = freeze(number)) {
                summaries.add(PartSummary.of(part, offset()));
                writeTables(part);
                writeLostKeys(part.lostKeys());
            }
        }
        long summariesOffset = offset();
        writeBlock(summaries.size() * PartSummary.BYTES, out -> summaries.forEach(summary -> summary.put(out)));
        flush();
        // A power cut must not leave a checkpoint that knows of records which the log has lost.
        log.makeDurable();
        long fingerprint =
                CheckpointFormat.fingerprint(log, markEnd, summaries.getLast().position());
        file.write(
                new Header(id, log.id(), catalog.seed(), oldestSegment, markEnd, fingerprint, summariesOffset).encode(),
                0);
        file.commit();
        return new Coverage(summaries.getFirst().position(), offset());
    }

    /**
     * Appends a record that no other copy of the log can have, and returns where it ends. Without it, two copies could
     * differ and yet end in the same bytes. The record is the removal of a random key, which changes nothing. That key
     * is in the last part, which is frozen next, so no tail includes the record.
     */
    private long markLog() throws IOException {
        long lastPartBits = 0xFFL << (Long.SIZE - Byte.SIZE);
        Key nobody = new Key(ThreadLocalRandom.current().nextLong() | lastPartBits, id, 0);
        byte[] removal = ItemRecord.encode(nobody, Version.withoutContent(ItemRecord.REMOVAL, 1), Headers.EMPTY);
        RecordBatch mark = new RecordBatch();
        mark.add(removal, removal.length);
        long location = log.append(mark);
        log.noteApplied(mark);
        return location + mark.sizeBytes();
    }

    private FrozenPart freeze(int number) throws IOException {
        for (int attempt = 0; attempt < FREEZING_ATTEMPTS; attempt++) {
            FrozenPart part = log.whileSettled(position -> catalog.freeze(number, position));
            if (part != null) {
                return part;
            }
        }
        String reason = "a commit is in the log and has not reached the tables";
        throw new FileSystemException(log.segmentFile(log.lastSegment()).toString(), null, reason);
    }

    private void writeTables(FrozenPart part) throws IOException {
        writeBlock(part.slots().size() * SHAPE_BYTES, out -> {
            for (FrozenSlots page : part.slots()) {
                out.putChar((char) page.shape().depth())
                        .putChar((char) page.shape().filled());
            }
        });
        for (FrozenSlots page : part.slots()) {
            writePage(page.slots());
        }
        for (FrozenLeaf leaf : part.leaves()) {
            writeBlock(KEY_BYTES + leaf.keys().lengthBytes(), out -> {
                CheckpointFormat.putKey(out, leaf.lowerBound());
                leaf.keys().moveTo(out);
            });
        }
        for (FrozenPage page : part.sums()) {
            writePage(page);
        }
    }

    private void writeLostKeys(List<Key> keys) throws IOException {
        for (int from = 0; from < keys.size(); from += LOST_KEYS_PER_BLOCK) {
            List<Key> some = keys.subList(from, Math.min(from + LOST_KEYS_PER_BLOCK, keys.size()));
            writeBlock(some.size() * KEY_BYTES, out -> some.forEach(key -> CheckpointFormat.putKey(out, key)));
        }
    }

    private void writePage(FrozenPage page) throws IOException {
        writeBlock(page.lengthBytes(), page::moveTo);
    }

    private void writeBlock(int payloadBytes, Consumer<ByteBuffer> payload) throws IOException {
        if (buffer.remaining() < FRAMING_BYTES + payloadBytes) {
            flush();
            if (buffer.capacity() < FRAMING_BYTES + payloadBytes) {
                buffer = allocate(FRAMING_BYTES + payloadBytes);
            }
        }
        long offset = offset();
        int start = buffer.putInt(payloadBytes).position();
        payload.accept(buffer);
        assert buffer.position() == start + payloadBytes : "a block of " + payloadBytes + " bytes got another length";
        buffer.putInt(CheckpointFormat.check(id, offset, buffer.slice(start, payloadBytes)));
    }

    private void flush() throws IOException {
        long start = bufferOffset;
        bufferOffset += buffer.position();
        file.write(buffer.flip(), start);
        buffer.clear();
        if (start / UNSYNCED_BYTES != bufferOffset / UNSYNCED_BYTES) {
            file.syncInBackground();
        }
    }

    private long offset() {
        return bufferOffset + buffer.position();
    }

    private ByteBuffer allocate(int sizeBytes) {
        return arena.allocate(sizeBytes).asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }
}
