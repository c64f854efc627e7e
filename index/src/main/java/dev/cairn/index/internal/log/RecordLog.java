package dev.cairn.index.internal.log;

import static dev.cairn.index.internal.log.LogFiles.FIRST_OFFSET;

import dev.cairn.index.internal.log.LogFiles.Manifest;
import dev.cairn.index.internal.store.StoreDirectory;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A log that is open for appending. Space comes back a segment at a time, oldest first. Safe for many threads. */
public final class RecordLog extends MappedLog {
    public static final int DEFAULT_SEGMENT_BYTES = 64 << 20;

    /** How often a log without syncs checks that its files are in place. A check costs more than an append. */
    private static final long UNSYNCED_CHECK_NANOS = 10_000_000;

    /** How long {@link #whileSettled} holds up appends while it waits for an earlier one to be applied. */
    private static final long SETTLING_NANOS = 200_000_000;

    private final AtomicLong appendedBytes = new AtomicLong();
    private final AtomicLong appliedBytes = new AtomicLong();
    private final boolean sync;
    private final int segmentBytes;
    private final ReentrantLock lock = new ReentrantLock();
    private final ByteBuffer staging = ActiveSegment.newStaging();
    private @Nullable GroupCommit groupCommit;

    // Changed under the lock.
    private @Nullable ActiveSegment active;
    private Manifest written;
    private boolean mustRoll;
    private @Nullable StoreDirectory home;
    private long nextCheckNanos = System.nanoTime();
    private volatile LabelWriter labels;
    private volatile @Nullable IOException fatal;

    /** Makes an empty log in a directory that exists. */
    public static void create(LogFiles files) throws IOException {
        long logId = ThreadLocalRandom.current().nextLong();
        files.createSegment(logId, 1, 0);
        files.writeManifest(new Manifest(logId, 1, 1, FIRST_OFFSET));
    }

    /** Opens a log for reading. It takes appends after {@link #recover}. */
    public RecordLog(LogFiles files, boolean sync, int segmentBytes) throws IOException {
        super(files, files.readManifest());
        this.sync = sync;
        this.segmentBytes = segmentBytes;
        this.written = opened;
        this.labels = new LabelWriter(files, logId, opened.last());
    }

    /** Visits every record, and drops a torn end. It changes nothing if the visitor refuses some damage. */
    public void recover(RecordVisitor visitor) throws IOException {
        recover(ReplayStart.WHOLE_LOG, visitor);
    }

    @Override
    public void recover(ReplayStart start, RecordVisitor visitor) throws IOException {
        super.recover(start, visitor);
        files.requireNoneUnlisted(opened);
        files.sweep(opened);
        // A killed process may have renamed a manifest into place and not synced that.
        files.disk().syncDirectory(files.directory());
        long end = segment(lastSegment()).end;
        ActiveSegment last =
                new ActiveSegment(files, logId, lastSegment(), end, Math.max(segmentBytes, end + 1), true, staging);
        replaceLastSegment(last.mapping());
        active = last;
        try {
            upgrade();
        } catch (IOException full) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot upgrade the manifest yet", full);
        }
        completeLabels();
        groupCommit = sync ? new GroupCommit(this::write) : null;
    }

    /** Has appends begin with a check that the store is still in its place. If it is not, the log is unusable. */
    public void anchorTo(StoreDirectory directory) {
        home = directory;
    }

    /** Checks the store's place now, unless that would mean waiting for an append, which has just done so. */
    public void checkPlace() {
        if (lock.tryLock()) {
            try {
                noteDisplacement();
            } finally {
                lock.unlock();
            }
        }
    }

    private void noteDisplacement() {
        try {
            if (home != null && fatal == null) {
                home.requireInPlace();
                active().checkNames();
                nextCheckNanos = System.nanoTime() + UNSYNCED_CHECK_NANOS;
            }
        } catch (IOException displaced) {
            fatal = displaced;
        }
    }

    /** Rewrites a manifest of version 1, to keep out old releases before anything is appended that they misread. */
    private void upgrade() throws IOException {
        if (written.syncedEnd() == 0) {
            writeManifest(firstSegment(), lastSegment(), active().mapping().end);
        }
    }

    /** Labels are incomplete after a crash or on a full disk, and a log of version 1 has none. */
    private void completeLabels() throws IOException {
        for (long number = firstSegment(); number < lastSegment(); number++) {
            try (LabelWriter closed = new LabelWriter(files, logId, number)) {
                completeLabels(number, closed);
            }
        }
        completeLabels(lastSegment(), labels);
    }

    private void completeLabels(long number, LabelWriter writer) throws IOException {
        if (!writer.resumeAt(segment(number).end)) {
            try (SegmentScan scan = scan(number)) {
                scan.relabel(segment(number).end, writer);
            }
        }
    }

    @Override
    public @Nullable Label label(long location) throws IOException {
        labels.flush();
        return super.label(location);
    }

    /** Maps the pages of a batch now, so that its first readers take no faults. It must not be dropped meanwhile. */
    public void load(long location, RecordBatch batch) {
        segment(Frame.segmentOf(location)).load(Frame.offsetOf(location), batch.sizeBytes());
    }

    /**
     * Appends a batch, durably unless the log skips syncing, and returns its location. After a failure the batch is
     * certainly not in the log if {@link #isUsable}, and otherwise may be.
     */
    public long append(RecordBatch batch) throws IOException {
        return groupCommit != null ? groupCommit.append(batch) : write(batch.alone);
    }

    private long write(List<RecordBatch> batches) throws IOException {
        long bytes = 0;
        for (int i = 0; i < batches.size(); i++) {
            bytes += batches.get(i).sizeBytes();
        }
        lock.lock();
        try {
            if (sync || System.nanoTime() - nextCheckNanos >= 0) {
                noteDisplacement();
            }
            requireUsable();
            if (mustRoll || active().room() < bytes) {
                startSegment(bytes);
            }
            upgrade();
            long location = writeOrRollBack(batches);
            active().advance(bytes);
            appendedBytes.setRelease(appendedBytes.getPlain() + bytes);
            addLabels(batches, Frame.offsetOf(location));
            return location;
        } finally {
            lock.unlock();
        }
    }

    /** Cuts failed batches off again, or a reopening would find in the page cache what may never reach the disk. */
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
                // The caller will remove the content that the batch names, so no power loss may bring the batch back.
                active().sync();
            } catch (IOException worse) {
                failure.addSuppressed(worse);
                fatal = failure;
            }
            throw failure;
        }
    }

    private void addLabels(List<RecordBatch> batches, long firstOffset) {
        long offset = firstOffset;
        for (int i = 0; i < batches.size(); i++) {
            RecordBatch batch = batches.get(i);
            batch.label(labels, offset, sync);
            offset += batch.sizeBytes();
        }
        if (sync) {
            // After a sync one more write costs little. Without syncs it would double the cost of an append.
            labels.flush();
        }
    }

    /** A failed sync is fatal, because the kernel may have dropped the pages and would report success next time. */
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
        labels.finish(previous.mapping().end);
        long number = lastSegment() + 1;
        files.createSegment(logId, number, previous.mapping().end);
        long capacity = Math.max(segmentBytes, FIRST_OFFSET + neededBytes);
        ActiveSegment next = new ActiveSegment(files, logId, number, FIRST_OFFSET, capacity, false, staging);
        try {
            writeManifest(firstSegment(), number, FIRST_OFFSET);
        } catch (IOException failure) {
            next.mapping().close();
            next.close();
            throw failure;
        }
        addSegment(next.mapping());
        active = next;
        labels.close();
        labels = new LabelWriter(files, logId, number);
        mustRoll = false;
        previous.close();
    }

    private void writeManifest(long first, long last, long syncedEnd) throws IOException {
        Manifest manifest = new Manifest(logId, first, last, syncedEnd);
        files.writeManifest(manifest);
        written = manifest;
    }

    /** How many bytes have been appended since the log was opened. */
    public long appendedBytes() {
        return appendedBytes.get();
    }

    /** Says that the owner's tables now show a batch that it has appended. */
    public void noteApplied(RecordBatch batch) {
        appliedBytes.addAndGet(batch.sizeBytes());
    }

    /**
     * Runs a short action while appends wait, and gives it the location up to which the owner's tables show the log.
     * Returns null if some append was not {@linkplain #noteApplied applied} in time, as one that failed never is.
     */
    public <R> @Nullable R whileSettled(LongFunction<R> action) throws IOException {
        lock.lock();
        try {
            requireUsable();
            long deadline = System.nanoTime() + SETTLING_NANOS;
            while (appliedBytes.get() != appendedBytes.get()) {
                if (System.nanoTime() - deadline >= 0) {
                    return null;
                }
                LockSupport.parkNanos(20_000);
            }
            return action.apply(Frame.location(lastSegment(), active().mapping().end));
        } finally {
            lock.unlock();
        }
    }

    /** Makes all that was appended durable, also in a log that skips syncing. */
    public void makeDurable() throws IOException {
        lock.lock();
        try {
            requireUsable();
            syncActive();
            labels.flush();
        } finally {
            lock.unlock();
        }
    }

    /** Starts a new segment, and returns its number: all that was appended so far is in those before it. */
    public long roll() throws IOException {
        lock.lock();
        try {
            requireUsable();
            startSegment(1);
            return lastSegment();
        } finally {
            lock.unlock();
        }
    }

    /** Deletes the segments before one, after making all that was appended durable. It may be repeated. */
    public void dropBefore(long number) throws IOException {
        List<MappedSegment> dropped;
        lock.lock();
        try {
            requireUsable();
            syncActive();
            writeManifest(number, lastSegment(), active().mapping().end);
            dropped = removeSegmentsBefore(number);
        } finally {
            lock.unlock();
        }
        dropped.forEach(MappedSegment::close);
        for (long gone = number - dropped.size(); gone < number; gone++) {
            files.deleteSegment(gone);
        }
    }

    public int segmentBytes() {
        return segmentBytes;
    }

    /** False once a failure has left the end of the log unknown. Reopening settles it. */
    public boolean isUsable() {
        return fatal == null;
    }

    public @Nullable IOException failure() {
        return fatal;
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

    /**
     * Syncs the log, and writes in the manifest where it ends, so that the loss of its last records will not be taken
     * for a torn end. Nothing may be appended meanwhile or afterwards.
     */
    public void recordEnd() throws IOException {
        noteDisplacement();
        requireUsable();
        long end = active().mapping().end;
        boolean grown = end != written.syncedEnd();
        if (grown) {
            syncActive();
        }
        // Trimming comes before the other writes, because on a full disk it makes room for them.
        active().trim();
        labels.finish(end);
        if (grown) {
            writeManifest(firstSegment(), lastSegment(), end);
        }
    }

    /** Records the log's end and closes it. Only a failed sync is thrown; other failures leave it as a crash would. */
    @Override
    public void close() throws IOException {
        if (groupCommit != null) {
            groupCommit.close();
        }
        super.close();
        try (ActiveSegment last = active;
                LabelWriter _ = labels) {
            if (last != null && isUsable()) {
                recordEndIfPossible();
            }
        }
    }

    private void recordEndIfPossible() throws IOException {
        try {
            recordEnd();
        } catch (IOException failure) {
            if (!isUsable()) {
                throw failure;
            }
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot record the end of the log", failure);
        }
    }
}
