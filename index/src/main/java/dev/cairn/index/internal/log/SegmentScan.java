package dev.cairn.index.internal.log;

import dev.cairn.index.StoreFormatException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** Walks one segment for a visitor. Where a record is bad, it tells damage from a torn end, and steps over damage. */
final class SegmentScan implements Closeable {
    private final LogFiles files;
    private final long number;
    private final SegmentReader reader;
    private final LabelReader labels;
    private final RecordBuffer record = new RecordBuffer();
    private @Nullable LabelWriter newLabels;

    SegmentScan(LogFiles files, long logId, long number, long limit) throws IOException {
        this.files = files;
        this.number = number;
        this.reader = new SegmentReader(files, logId, number, limit);
        this.labels = new LabelReader(files, logId, number);
    }

    /** Writes the labels of all the records before {@code end} again. They must be durable. */
    void relabel(long end, LabelWriter into) throws IOException {
        newLabels = into;
        visitRange(LogFiles.FIRST_OFFSET, end, new RecordVisitor() {
            @Override
            public void visit(long location, RecordBuffer ignored) {}

            @Override
            public boolean visitDamage(long location, @Nullable Label label) {
                return true;
            }
        });
        into.finish(end);
    }

    /** Visits a range that is known to have been filled with records. */
    void visitRange(long from, long end, RecordVisitor visitor) throws IOException {
        long at = visitIntact(from, end, visitor);
        while (at < end) {
            at = visitIntact(stepOverDamage(at, end, visitor), end, visitor);
        }
        if (at != end) {
            throw damaged(end);
        }
    }

    /**
     * Visits the last segment of a log, whose records go at least to {@code syncedEnd}, and returns where they end.
     * With {@code searchTail} it searches the rest of the file for proof that a bad record had been synced.
     */
    long visitToEnd(long from, long syncedEnd, boolean searchTail, RecordVisitor visitor) throws IOException {
        long provenEnd = syncedEnd;
        long at = visitIntact(from, Long.MAX_VALUE, visitor);
        while (true) {
            if (at >= provenEnd) {
                provenEnd = provenEndAfter(at, searchTail);
                // In a view, the writer may just have finished this record and gone on, as a second reading shows.
                if (at >= provenEnd || reader.readAgain(at, record)) {
                    return at;
                }
            }
            at = visitIntact(stepOverDamage(at, provenEnd, visitor), Long.MAX_VALUE, visitor);
        }
    }

    /** How far the log is known to go beyond a bad record, or {@code at} if that may be a torn end. */
    private long provenEndAfter(long at, boolean searchTail) throws IOException {
        Label label = labels.find(at);
        if (label != null && label.synced() && !hasGrownToHold(label)) {
            return label.end();
        }
        long later = searchTail ? reader.findRecord(at, true) : SegmentReader.NONE;
        if (later != SegmentReader.NONE) {
            return later;
        }
        // A sector that cannot be read may hide any records, so the log is then taken to fill the file.
        return reader.metBadSectorFrom(at) ? reader.length() : at;
    }

    /** Whether a writer has extended the file since this scan began, and put the record there. */
    private boolean hasGrownToHold(Label label) throws IOException {
        return label.end() > reader.length() && label.end() <= Files.size(files.segment(number));
    }

    private long visitIntact(long from, long limit, RecordVisitor visitor) throws IOException {
        long at = from;
        for (; at < limit && reader.read(at, record); at += Frame.BYTES + record.length()) {
            if (newLabels != null) {
                newLabels.add(at, record.length(), true, record.array(), 0);
            }
            if (record.length() > 0) {
                visitor.visit(Frame.location(number, at), record);
            }
        }
        return at;
    }

    private long stepOverDamage(long at, long end, RecordVisitor visitor) throws IOException {
        Label label = labels.find(at);
        boolean isSeal = label != null && label.payloadBytes() == 0;
        if (label != null && reader.readLabelled(label, record)) {
            visitor.visit(Frame.location(number, at), record);
        } else if (!isSeal && !visitor.visitDamage(Frame.location(number, at), label)) {
            throw damaged(at);
        }
        if (label == null) {
            long next = reader.findRecord(at + 1, false);
            return next == SegmentReader.NONE ? end : Math.min(next, end);
        }
        if (newLabels != null) {
            ByteBuffer start = label.start();
            newLabels.add(at, label.payloadBytes(), true, start.array(), start.arrayOffset());
        }
        return label.end();
    }

    private StoreFormatException damaged(long at) {
        String detail =
                reader.metBadSectorFrom(at) ? "a sector cannot be read" : "expected a record with a matching checksum";
        return new StoreFormatException(files.segment(number), StoreFormatException.Problem.DAMAGED, at, detail);
    }

    @Override
    public void close() throws IOException {
        try (labels) {
            reader.close();
        }
    }
}
