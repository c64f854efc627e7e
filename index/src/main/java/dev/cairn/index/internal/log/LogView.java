package dev.cairn.index.internal.log;

import dev.cairn.index.internal.log.LogFiles.Manifest;
import java.io.IOException;
import java.nio.file.Files;

/**
 * A log as it was at one moment, opened without writing or locking anything. A writer may go on meanwhile. It only
 * appends, and the mappings keep alive what it deletes, so the view stays readable.
 *
 * <p>The view is <i>overtaken</i> once the writer has compacted away records that the view has yet to read.
 */
public final class LogView extends MappedLog {
    private static final int MAX_ATTEMPTS = 100;

    /** Builds something from a fresh view, and owns the view if it returns. */
    public interface Loader<R> {
        R load(LogView view) throws IOException;
    }

    private LogView(LogFiles files, Manifest manifest) throws IOException {
        super(files, manifest);
    }

    /** Opens a view for a loader, and starts again if that fails because the writer has moved on meanwhile. */
    public static <R> R open(LogFiles files, Loader<R> loader) throws IOException {
        for (int attempt = 1; ; attempt++) {
            Manifest manifest = files.readManifest();
            try {
                return load(new LogView(files, manifest), loader);
            } catch (IOException failure) {
                if (attempt == MAX_ATTEMPTS || files.readManifest().equals(manifest)) {
                    throw failure;
                }
            }
        }
    }

    private static <R> R load(LogView view, Loader<R> loader) throws IOException {
        try {
            view.files.requireNoneUnlisted(view.opened);
            return loader.load(view);
        } catch (IOException | RuntimeException | Error failure) {
            view.close();
            throw failure;
        }
    }

    /** Visits every record of a fresh view. */
    public void replayAll(RecordVisitor visitor) throws IOException {
        recover(ReplayStart.WHOLE_LOG, visitor);
    }

    /** Visits what has been appended since, and makes it part of the view. Returns false if the view is overtaken. */
    public synchronized boolean advance(RecordVisitor visitor) throws IOException {
        Manifest now = files.readManifest();
        if (isOvertakenBy(now)) {
            return false;
        }
        try {
            remapLastIfItChanged();
            while (true) {
                long number = lastSegment();
                MappedSegment last = segment(number);
                last.end = visitFrom(number, last.end, last.capacity(), now, visitor);
                if (number == now.last()) {
                    break;
                }
                addSegment(new MappedSegment(files.segment(number + 1), LogFiles.FIRST_OFFSET));
            }
        } catch (IOException failure) {
            return falseIfOvertaken(failure);
        }
        removeSegmentsBefore(Math.max(firstSegment(), now.first())).forEach(MappedSegment::close);
        return true;
    }

    /** Visits what has been appended since, and leaves the view as it is. Returns false if the view is overtaken. */
    public synchronized boolean peek(RecordVisitor visitor) throws IOException {
        Manifest now = files.readManifest();
        if (isOvertakenBy(now)) {
            return false;
        }
        try {
            for (long number = lastSegment(); number <= now.last(); number++) {
                long from = number == lastSegment() ? segment(number).end : LogFiles.FIRST_OFFSET;
                visitFrom(number, from, Integer.MAX_VALUE, now, visitor);
            }
            return true;
        } catch (IOException failure) {
            return falseIfOvertaken(failure);
        }
    }

    private long visitFrom(long number, long from, long limit, Manifest now, RecordVisitor visitor) throws IOException {
        try (SegmentScan scan = new SegmentScan(files, logId, number, limit)) {
            if (number == now.last()) {
                return scan.visitToEnd(from, now.syncedEnd(), false, visitor);
            }
            long end = files.readSegmentHeader(logId, number + 1);
            scan.visitRange(from, end, visitor);
            return end;
        }
    }

    /** A writer extends the last segment when it opens the log, and replaces an empty one that it failed to start. */
    private void remapLastIfItChanged() throws IOException {
        MappedSegment last = segment(lastSegment());
        if (last.end == LogFiles.FIRST_OFFSET || Files.size(files.segment(lastSegment())) > last.capacity()) {
            replaceLastSegment(new MappedSegment(files.segment(lastSegment()), last.end));
        }
    }

    private boolean isOvertakenBy(Manifest now) {
        return now.logId() != logId || now.first() > lastSegment() || now.last() < lastSegment();
    }

    private boolean falseIfOvertaken(IOException failure) throws IOException {
        if (isOvertakenBy(files.readManifest())) {
            return false;
        }
        throw failure;
    }
}
