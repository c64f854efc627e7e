package dev.cairn.index.internal.log;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.LogFiles.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Records in the order in which they were appended, each at a location that is never used again. Space comes back a
 * segment at a time, oldest first. Safe for many threads; reading takes no lock, and no interrupt harms it.
 */
public final class RecordLog implements Closeable {
    public static final int DEFAULT_SEGMENT_BYTES = 64 << 20;

    private static final int HEADER_BYTES = LogFiles.SEGMENT.sizeBytes();

    private final LogFiles files;
    private final long logId;
    private final boolean sync;
    private final int segmentBytes;
    private final ReentrantLock lock = new ReentrantLock();
    private final ByteBuffer staging = ActiveSegment.newStaging();
    private volatile Segments segments;
    private @Nullable GroupCommit groupCommit;

    // Guarded by the lock.
    private @Nullable ActiveSegment active;
    private boolean mustRoll;
    private boolean needsSeal;
    private volatile @Nullable IOException fatal;
    private volatile long sizeBytes;

    public interface Visitor {
        /** The buffer is valid only during the call. */
        void visit(long location, RecordBuffer record) throws IOException;

        /** Follows the last record of a recovery. No other thread may read the log from then until that returns. */
        default void finish() throws IOException {}
    }

    private record Segments(long first, List<MappedSegment> mapped) {
        long last() {
            return first + mapped.size() - 1;
        }
    }

    /** Makes an empty log in a directory that exists. */
    public static void create(LogFiles files) throws IOException {
        long logId = ThreadLocalRandom.current().nextLong();
        files.createSegment(logId, 1, 0);
        files.writeManifest(new Manifest(logId, 1, 1));
    }

    /** Opens a log for reading. It takes appends after {@link #recover}. */
    public RecordLog(LogFiles files, boolean sync, int segmentBytes) throws IOException {
        Manifest manifest = files.readManifest();
        this.files = files;
        this.logId = manifest.logId();
        this.sync = sync;
        this.segmentBytes = segmentBytes;
        List<MappedSegment> mapped = new ArrayList<>();
        try {
            for (long number = manifest.first(); number <= manifest.last(); number++) {
                long previousEnd = files.readSegmentHeader(logId, number);
                if (!mapped.isEmpty()) {
                    mapped.getLast().end = previousEnd;
                }
                mapped.add(new MappedSegment(files.segment(number), 0));
            }
        } catch (IOException | RuntimeException failure) {
            mapped.forEach(MappedSegment::close);
            throw failure;
        }
        this.segments = new Segments(manifest.first(), List.copyOf(mapped));
    }

    /** Visits every record, and drops a torn end. It changes nothing if it finds damage. */
    public void recover(Visitor visitor) throws IOException {
        Segments found = segments;
        for (long number = found.first; number < found.last(); number++) {
            visitSegment(number, visitor);
        }
        long end;
        try (SegmentReader reader = new SegmentReader(files, logId, found.last())) {
            end = reader.visit(HEADER_BYTES, Long.MAX_VALUE, visitor);
            if (reader.findRecord(end, true) != SegmentReader.NONE) {
                throw reader.damaged(end);
            }
            RecordBuffer last = new RecordBuffer();
            needsSeal = end > HEADER_BYTES && !(reader.read(end - Frame.BYTES, last) && last.length() == 0);
        }
        visitor.finish();
        files.sweep(new Manifest(logId, found.first, found.last()));
        // A killed process may have renamed a manifest into place and not synced that.
        files.disk().syncDirectory(files.directory());
        List<MappedSegment> mapped = new ArrayList<>(found.mapped);
        mapped.removeLast().close();
        segments = new Segments(found.first, List.copyOf(mapped));
        activate(new ActiveSegment(
                files, logId, found.last(), end, Math.max(segmentBytes, end + Frame.BYTES), false, staging));
        groupCommit = sync ? new GroupCommit(this::write) : null;
    }

    private void activate(ActiveSegment next) {
        List<MappedSegment> mapped = new ArrayList<>(segments.mapped);
        mapped.add(next.mapping());
        setSegments(segments.first, mapped);
        active = next;
    }

    private void setSegments(long first, List<MappedSegment> mapped) {
        segments = new Segments(first, List.copyOf(mapped));
        sizeBytes =
                mapped.stream().mapToLong(segment -> segment.end - HEADER_BYTES).sum();
    }

    /** Copies a record and verifies it. Returns false if its segment has been dropped. */
    public boolean read(long location, RecordBuffer into) throws StoreFormatException {
        MappedSegment segment = segmentOf(location);
        return segment != null && segment.read(Frame.offsetOf(location), into);
    }

    /** Has a record on its way to the processor's cache, for a {@link #read} that is to come. */
    public void prefetch(long location, RecordBuffer into) {
        MappedSegment segment = segmentOf(location);
        if (segment != null) {
            segment.prefetch(Frame.offsetOf(location), into);
        }
    }

    private @Nullable MappedSegment segmentOf(long location) {
        Segments known = segments;
        long position = Frame.segmentOf(location) - known.first;
        return position < 0 ? null : known.mapped.get((int) position);
    }

    /** Maps the pages of a batch now, so that its first readers take no faults. It must not be dropped meanwhile. */
    public void load(long location, RecordBatch batch) {
        Objects.requireNonNull(segmentOf(location)).load(Frame.offsetOf(location), batch.sizeBytes());
    }

    /**
     * Appends a batch, durably unless the log skips syncing, and returns its location. After a failure the batch is
     * certainly not in the log if {@link #isUsable}, and otherwise may be.
     */
    public long append(RecordBatch batch) throws IOException {
        return groupCommit != null ? groupCommit.append(batch) : write(List.of(batch));
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    private long write(List<RecordBatch> batches) throws IOException {
        long bytes = 0;
        for (RecordBatch batch : batches) {
            bytes += batch.sizeBytes();
        }
        lock.lock();
        try {
            requireUsable();
            if (mustRoll || active().room() < bytes + Frame.BYTES) {
                startSegment(bytes + Frame.BYTES);
            }
            long location = writeOrRollBack(batches);
            active().advance(bytes);
            sizeBytes += bytes;
            needsSeal = true;
            return location;
        } finally {
            lock.unlock();
        }
    }

    /** Also after a failed sync: a reopening would find the batch in the cache, though it may never reach the disk. */
    private long writeOrRollBack(List<RecordBatch> batches) throws IOException {
        try {
            long location = active().write(batches, sync);
            if (sync) {
                syncActive();
            }
            return location;
        } catch (IOException failure) {
            try {
                active().trim();
            } catch (IOException worse) {
                failure.addSuppressed(worse);
                fatal = failure;
            }
            throw failure;
        }
    }

    /** A failed sync may have dropped the pages, and a second one would report success. So it is the end. */
    private void syncActive() throws IOException {
        try {
            active().sync();
        } catch (IOException failure) {
            fatal = failure;
            throw failure;
        }
    }

    private void startSegment(long neededBytes) throws IOException {
        // From here on the next segment may say where this one ends, so nothing more may go into this one.
        mustRoll = true;
        syncActive();
        ActiveSegment previous = active();
        long number = segments.last() + 1;
        files.createSegment(logId, number, previous.mapping().end);
        long capacity = Math.max(segmentBytes, HEADER_BYTES + neededBytes);
        ActiveSegment next = new ActiveSegment(files, logId, number, HEADER_BYTES, capacity, true, staging);
        try {
            files.writeManifest(new Manifest(logId, segments.first, number));
        } catch (IOException failure) {
            next.mapping().close();
            next.close();
            throw failure;
        }
        activate(next);
        mustRoll = false;
        needsSeal = false;
        previous.close();
    }

    /** Starts a new segment, and returns its number: all that was appended so far is in those before it. */
    public long roll() throws IOException {
        lock.lock();
        try {
            requireUsable();
            startSegment(Frame.BYTES);
            return segments.last();
        } finally {
            lock.unlock();
        }
    }

    public long firstSegment() {
        return segments.first;
    }

    public long lastSegment() {
        return segments.last();
    }

    /** Visits the records of a segment that is not the last. It must not be dropped meanwhile. */
    public void visitSegment(long number, Visitor visitor) throws IOException {
        Segments known = segments;
        assert number >= known.first && number < known.last() : "segment " + number + " is dropped or still growing";
        try (SegmentReader reader = new SegmentReader(files, logId, number)) {
            reader.visitWhole(known.mapped.get((int) (number - known.first)).end, visitor);
        }
    }

    /** Deletes the segments before one, after making all that was appended durable. */
    public void dropBefore(long number) throws IOException {
        Segments before;
        lock.lock();
        try {
            requireUsable();
            before = segments;
            assert number > before.first && number <= before.last()
                    : "cannot drop before " + number + " of " + before.first + " to " + before.last();
            syncActive();
            files.writeManifest(new Manifest(logId, number, before.last()));
            setSegments(number, before.mapped.subList((int) (number - before.first), before.mapped.size()));
        } finally {
            lock.unlock();
        }
        before.mapped.subList(0, (int) (number - before.first)).forEach(MappedSegment::close);
        for (long dropped = before.first; dropped < number; dropped++) {
            files.disk().delete(files.segment(dropped));
        }
    }

    /** For a record that has a good checksum and makes no sense to its reader. */
    public StoreFormatException damaged(long location, String detail) {
        return new StoreFormatException(
                files.segment(Frame.segmentOf(location)),
                StoreFormatException.Problem.DAMAGED,
                Frame.offsetOf(location),
                detail);
    }

    /** The bytes of all records with their frames. */
    public long sizeBytes() {
        return sizeBytes;
    }

    /** False once a failure has left the end of the log unknown. Reopening settles it. */
    public boolean isUsable() {
        return fatal == null;
    }

    public void requireUsable() throws IOException {
        IOException cause = fatal;
        if (cause != null) {
            String reason = "takes no writes until it is reopened, after: " + cause.getMessage();
            IOException refusal = new FileSystemException(files.directory().toString(), null, reason);
            refusal.initCause(cause);
            throw refusal;
        }
    }

    private ActiveSegment active() {
        return Objects.requireNonNull(active, "the log has not been recovered");
    }

    /** Syncs, and leaves a seal: with that after them, damage to the last records is not taken for a torn end. */
    @Override
    public void close() throws IOException {
        if (groupCommit != null) {
            groupCommit.close();
        }
        segments.mapped.forEach(MappedSegment::close);
        try (ActiveSegment last = active) {
            if (last == null || !isUsable() || mustRoll) {
                return;
            }
            if (needsSeal) {
                last.sync();
                RecordBatch seal = new RecordBatch();
                seal.add(new byte[0], 0);
                last.write(List.of(seal), false);
                last.advance(seal.sizeBytes());
            }
            last.trim();
        }
    }
}
