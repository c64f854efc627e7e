package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.LogFiles.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The reading side of a log, which its writer and its read-only views share. Records are in the order in which they
 * were appended, each at a location that is never used again. Reading one takes no lock, and no interrupt harms it.
 */
public abstract sealed class MappedLog implements Closeable permits LogView, RecordLog {
    private static final int FINGERPRINTED_BYTES = 16 * 1024;

    final LogFiles files;
    final long logId;

    /** What the manifest said when the log was opened. */
    final Manifest opened;

    private volatile Segments segments;
    private volatile boolean readsAhead = true;

    /** The two sizes are the sum and the maximum of the records' bytes over all segments but the last. */
    private record Segments(long first, List<MappedSegment> mapped, long closedBytes, long largestClosedBytes) {
        static Segments of(long first, List<MappedSegment> mapped) {
            var closed = mapped.subList(0, mapped.size() - 1).stream()
                    .mapToLong(MappedLog::recordBytes)
                    .summaryStatistics();
            return new Segments(first, List.copyOf(mapped), closed.getSum(), Math.max(0, closed.getMax()));
        }

        long last() {
            return first + mapped.size() - 1;
        }
    }

    MappedLog(LogFiles files, Manifest manifest) throws IOException {
        this.files = files;
        this.logId = manifest.logId();
        this.opened = manifest;
        List<MappedSegment> mapped = new ArrayList<>();
        try {
            for (long number = manifest.first(); number <= manifest.last(); number++) {
                long previousEnd = files.readSegmentHeader(logId, number);
                if (!mapped.isEmpty()) {
                    mapped.getLast().end = previousEnd;
                }
                mapped.add(new MappedSegment(files.segment(number), LogFiles.FIRST_OFFSET));
            }
        } catch (IOException | RuntimeException failure) {
            mapped.forEach(MappedSegment::close);
            throw failure;
        }
        this.segments = Segments.of(manifest.first(), mapped);
    }

    /** Visits the records of a newly opened log from some point on, and finds where the last segment ends. */
    public void recover(ReplayStart start, RecordVisitor visitor) throws IOException {
        long last = lastSegment();
        visitSegments(start, last, visitor);
        long syncedEnd = Math.max(opened.syncedEnd(), start.durableEndIn(last));
        try (SegmentScan scan = scan(last)) {
            segment(last).end = scan.visitToEnd(start.firstOffsetIn(last), syncedEnd, true, visitor);
        }
        visitor.finish();
    }

    /** Visits the records from some point on that are in the segments before one. None may be dropped meanwhile. */
    public final void visitSegments(ReplayStart start, long endSegment, RecordVisitor visitor) throws IOException {
        for (long number = Math.max(firstSegment(), Frame.segmentOf(start.from())); number < endSegment; number++) {
            try (SegmentScan scan = scan(number)) {
                scan.visitRange(start.firstOffsetIn(number), segment(number).end, visitor);
            }
        }
    }

    /** Visits all the records before a location. No segment may be dropped meanwhile. */
    public final void replayBefore(long end, RecordVisitor visitor) throws IOException {
        visitSegments(ReplayStart.WHOLE_LOG, Frame.segmentOf(end), visitor);
        try (SegmentScan scan = scan(Frame.segmentOf(end))) {
            scan.visitRange(LogFiles.FIRST_OFFSET, Frame.offsetOf(end), visitor);
        }
        visitor.finish();
    }

    /** Visits the records that a segment has now, which are none if it has been dropped. */
    public final void visitSegment(long number, RecordVisitor visitor) throws IOException {
        MappedSegment segment = segmentOf(Frame.location(number, 0));
        if (segment != null) {
            long end = segment.end;
            try (SegmentScan scan = new SegmentScan(files, logId, number, segment.capacity())) {
                scan.visitRange(LogFiles.FIRST_OFFSET, end, visitor);
            }
        }
    }

    /** A checksum of the bytes just before a location, which tells diverged copies apart. Negative past the end. */
    public final long fingerprintBefore(long location) throws IOException {
        long number = Frame.segmentOf(location);
        int end = Frame.offsetOf(location);
        if (number < firstSegment() || number > lastSegment() || end < LogFiles.FIRST_OFFSET) {
            return -1;
        }
        ByteBuffer bytes = ByteBuffer.allocate(Math.min(end, FINGERPRINTED_BYTES));
        try (DiskFile file = files.disk().openForReading(files.segment(number))) {
            file.read(bytes, end - bytes.capacity());
        }
        if (bytes.hasRemaining()) {
            return -1;
        }
        CRC32C crc = new CRC32C();
        crc.update(bytes.flip());
        return crc.getValue();
    }

    /** From now on, reading a record that is not in memory fetches only its own pages. Scans still read ahead. */
    public final void turnOffReadAhead() {
        if (readsAhead) {
            readsAhead = false;
            segments.mapped.forEach(MappedSegment::turnOffReadAhead);
        }
    }

    private void adviseLikeTheOthers(MappedSegment added) {
        if (!readsAhead) {
            added.turnOffReadAhead();
        }
    }

    /** A scan that stops where the mapping does, so that each record that it finds can be read by its location. */
    final SegmentScan scan(long number) throws IOException {
        return new SegmentScan(files, logId, number, segment(number).capacity());
    }

    /** Copies a record, or returns false if its segment has been dropped. Throws if the record is damaged. */
    public final boolean read(long location, RecordBuffer into) throws StoreFormatException {
        // A segment may have been closed only because it was mapped again, so the loop tries the new mapping.
        for (MappedSegment segment, closed = null;
                (segment = segmentOf(location)) != null && segment != closed;
                closed = segment) {
            if (segment.read(Frame.offsetOf(location), into)) {
                return true;
            }
        }
        return false;
    }

    /** Starts fetching records into the processor's cache, for reads that are to come. A location may be zero. */
    public final void prefetch(long[] locations, int count, RecordBuffer into) {
        try {
            for (int i = 0; i < count; i++) {
                long location = locations[i];
                MappedSegment segment = segmentOf(location);
                if (segment != null) {
                    segment.prefetch(Frame.offsetOf(location), into);
                }
            }
            MappedSegment.raisePendingFault();
        } catch (InternalError fault) {
            // The read of that record will meet the fault again, and report it.
        }
    }

    /** Returns null if the label is lost. */
    public @Nullable Label label(long location) throws IOException {
        try (LabelReader labels = new LabelReader(files, logId, Frame.segmentOf(location))) {
            return labels.find(Frame.offsetOf(location));
        }
    }

    private @Nullable MappedSegment segmentOf(long location) {
        Segments known = segments;
        long position = Frame.segmentOf(location) - known.first;
        return position < 0 ? null : known.mapped.get((int) position);
    }

    final MappedSegment segment(long number) {
        Segments known = segments;
        return known.mapped.get((int) (number - known.first));
    }

    /** Adds a segment after the last, whose end must be final. Only one thread at a time may change the segments. */
    final void addSegment(MappedSegment next) {
        List<MappedSegment> mapped = new ArrayList<>(segments.mapped);
        mapped.add(next);
        segments = Segments.of(segments.first, mapped);
        adviseLikeTheOthers(next);
    }

    final void replaceLastSegment(MappedSegment remapped) {
        List<MappedSegment> mapped = new ArrayList<>(segments.mapped);
        MappedSegment old = mapped.set(mapped.size() - 1, remapped);
        segments = Segments.of(segments.first, mapped);
        adviseLikeTheOthers(remapped);
        old.close();
    }

    /** Forgets the segments before one, and returns them for the caller to close. */
    final List<MappedSegment> removeSegmentsBefore(long number) {
        Segments before = segments;
        assert number >= before.first && number <= before.last()
                : "cannot drop before " + number + " of " + before.first + " to " + before.last();
        int count = (int) (number - before.first);
        segments = Segments.of(number, before.mapped.subList(count, before.mapped.size()));
        return before.mapped.subList(0, count);
    }

    public final long id() {
        return logId;
    }

    public final long firstSegment() {
        return segments.first;
    }

    public final long lastSegment() {
        return segments.last();
    }

    public final Path segmentFile(long number) {
        return files.segment(number);
    }

    /** The bytes of all records with their frames. */
    public final long sizeBytes() {
        Segments known = segments;
        return known.closedBytes + recordBytes(known.mapped.getLast());
    }

    public final long bytesFrom(long location) {
        Segments known = segments;
        long bytes = 0;
        for (long number = Math.max(known.first, Frame.segmentOf(location)); number <= known.last(); number++) {
            long from = number == Frame.segmentOf(location) ? Frame.offsetOf(location) : LogFiles.FIRST_OFFSET;
            bytes += known.mapped.get((int) (number - known.first)).end - from;
        }
        return bytes;
    }

    public final long largestSegmentBytes() {
        Segments known = segments;
        return Math.max(known.largestClosedBytes, recordBytes(known.mapped.getLast()));
    }

    private static long recordBytes(MappedSegment segment) {
        return segment.end - LogFiles.FIRST_OFFSET;
    }

    public final StoreFormatException damaged(long location, String detail) {
        return new StoreFormatException(
                files.segment(Frame.segmentOf(location)),
                StoreFormatException.Problem.DAMAGED,
                Frame.offsetOf(location),
                detail);
    }

    @Override
    public void close() throws IOException {
        segments.mapped.forEach(MappedSegment::close);
    }
}
