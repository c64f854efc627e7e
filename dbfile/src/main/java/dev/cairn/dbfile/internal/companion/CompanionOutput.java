package dev.cairn.dbfile.internal.companion;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.internal.companion.CompanionHeader.Tie;
import dev.cairn.dbfile.internal.format.SnapshotOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/** Streams a companion into a file, on one thread. The targets of links wait off the heap until the rows have ended. */
@SuppressWarnings("MustBeClosedChecker") // The output owns its arena.
public final class CompanionOutput implements AutoCloseable {
    private static final int CHUNK_BYTES = 64 * 1024;
    private static final int SYNC_STRIDE_BYTES = 16 << 20;

    private final FileReplacement file;
    private final CRC32 crc = new CRC32();
    private final DiskOutputStream out;
    private final OutputStream checked;
    private final Arena arena = Arena.ofConfined();
    private final List<MemorySegment> targetChunks = new ArrayList<>();
    private long targetBytes;
    private @Nullable CompanionHeader header;
    private @Nullable DiskOutputStream expected;
    private long expectedCount;
    private long lastExpectedIndex = -1;

    /** Begins a companion in an empty file, which stays the caller's to close. */
    public CompanionOutput(FileReplacement file) {
        this.file = file;
        this.out = new DiskOutputStream(file, CompanionHeader.BYTES);
        this.checked = new CheckedOutputStream(out, crc);
    }

    public void append(RowBatch batch) throws IOException {
        if (batch.targets().length > 0) {
            moveTargetOffsets(batch.rows());
            keepTargets(batch.targets());
        }
        long stride = out.position() / SYNC_STRIDE_BYTES;
        checked.write(batch.rows());
        if (out.position() / SYNC_STRIDE_BYTES != stride) {
            file.syncInBackground();
        }
    }

    /** Turns the offsets of link targets, which count from the start of their batch, into offsets among all targets. */
    private void moveTargetOffsets(byte[] rows) {
        for (int at = 0; at < rows.length; at += Row.BYTES) {
            int flags = rows[at + Row.FLAGS];
            if ((flags & Row.HAS_TARGET) != 0) {
                RowEncoder.putExtra(rows, at, targetBytes + LittleEndian.getInt(rows, at + Row.EXTRA), flags);
            }
        }
    }

    private void keepTargets(byte[] targets) {
        for (int done = 0; done < targets.length; ) {
            int used = (int) (targetBytes % CHUNK_BYTES);
            if (used == 0) {
                targetChunks.add(arena.allocate(CHUNK_BYTES));
            }
            int count = Math.min(targets.length - done, CHUNK_BYTES - used);
            MemorySegment.copy(targets, done, targetChunks.getLast(), ValueLayout.JAVA_BYTE, used, count);
            done += count;
            targetBytes += count;
        }
    }

    /** Makes the file a whole companion of a snapshot, with no checksums of digests and no expected digests yet. */
    public void finish(Tie tie, ScanDescription description) throws IOException {
        assert out.position() == CompanionHeader.BYTES + tie.entryCount() * Row.BYTES
                : "the rows of " + tie.entryCount() + " entries end at " + out.position();
        for (int i = 0; i < targetChunks.size(); i++) {
            long count = Math.min(CHUNK_BYTES, targetBytes - (long) i * CHUNK_BYTES);
            checked.write(targetChunks.get(i).asSlice(0, count).toArray(ValueLayout.JAVA_BYTE));
        }
        byte[] described = description.toBytes();
        checked.write(described);
        header = new CompanionHeader(tie, targetBytes, described.length, (int) crc.getValue(), 0, 0);
        // The zeros are written out, not left as a hole, so that a full disk shows before the hashing starts.
        byte[] zeros = new byte[(int) Math.min(CHUNK_BYTES, header.expectedOffset(0) - out.position())];
        while (out.position() < header.expectedOffset(0)) {
            out.write(zeros, 0, (int) Math.min(zeros.length, header.expectedOffset(0) - out.position()));
        }
        writeEnds(out, header);
    }

    /** Adds the digest that an entry should have, after {@link #finish}. Indexes must rise. */
    public void addExpected(long index, byte[] digest) throws IOException {
        CompanionHeader finished = Objects.requireNonNull(header);
        assert index > lastExpectedIndex && digest.length == finished.tie().digestBytes()
                : digest.length + " bytes for entry " + index + " after " + lastExpectedIndex;
        if (expected == null) {
            expected = new DiskOutputStream(file, finished.expectedOffset(0));
            crc.reset();
        }
        OutputStream checkedExpected = new CheckedOutputStream(expected, crc);
        checkedExpected.write(SnapshotOutput.littleEndian((int) index));
        checkedExpected.write(digest);
        lastExpectedIndex = index;
        expectedCount++;
    }

    /** Rewrites the header and the end mark, to cover what {@link #addExpected} has added. */
    public void finishExpected() throws IOException {
        CompanionHeader old = Objects.requireNonNull(header);
        if (expected != null) {
            int checksum = (int) crc.getValue();
            writeEnds(
                    expected,
                    new CompanionHeader(
                            old.tie(),
                            old.targetBytes(),
                            old.descriptionBytes(),
                            old.bodyChecksum(),
                            expectedCount,
                            checksum));
        }
    }

    private void writeEnds(DiskOutputStream end, CompanionHeader whole) throws IOException {
        end.write(SnapshotOutput.littleEndian(CompanionHeader.MAGIC));
        end.flush();
        assert end.position() == whole.fileBytes() : "a file of " + whole.fileBytes() + " ends at " + end.position();
        file.write(ByteBuffer.wrap(whole.toBytes()), 0);
    }

    @Override
    public void close() {
        arena.close();
    }
}
