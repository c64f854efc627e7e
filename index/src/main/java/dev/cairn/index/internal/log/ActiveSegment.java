package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.Inode;
import dev.cairn.index.internal.events.StoreEvents;
import dev.cairn.index.internal.store.StoreDirectory;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/**
 * The segment that is being appended to, under the log's lock. Its file has its full length from the start, mostly as a
 * hole, so it never has to be mapped again.
 */
final class ActiveSegment implements Closeable {
    private static final int CHUNK_BYTES = 256 * 1024;
    private static final ByteBuffer ZEROS = ByteBuffer.allocateDirect(CHUNK_BYTES);

    private final long logId;
    private final long number;
    private final Path path;
    private final Inode opened;
    private final DiskFile file;
    private final MappedSegment mapping;
    private final ByteBuffer staging;

    /** Whether a copy of the log has a hard link to the file, which must then be neither appended to nor cut. */
    private boolean shared;

    private long zeroedEnd;

    /**
     * Drops whatever follows {@code end}, unless the file is {@link #shared}. A segment that is {@code recovering} from
     * an earlier opening may get no room at all, so that a log on a full disk can still be read.
     */
    ActiveSegment(
            LogFiles files, long logId, long number, long end, long capacity, boolean recovering, ByteBuffer staging)
            throws IOException {
        this.logId = logId;
        this.number = number;
        this.staging = staging;
        this.path = files.segment(number);
        this.opened = Inode.require(path);
        this.shared = recovering && files.isShared(number);
        this.file = files.disk().openShared(path);
        try {
            if (!shared) {
                file.truncate(end);
                extendTo(capacity, !recovering);
            }
            if (recovering) {
                // A killed process may have left records that were never synced, and readers are about to rely on them.
                sync();
            }
            this.mapping = new MappedSegment(path, end);
        } catch (IOException | RuntimeException failure) {
            file.close();
            throw failure;
        }
    }

    /** Throws if the file has been moved or deleted, since appends would be lost, and notes any new hard link. */
    void checkNames() throws IOException {
        shared |= StoreDirectory.requireAt(path, opened).nameCount() > opened.nameCount();
    }

    static ByteBuffer newStaging() {
        return ByteBuffer.allocateDirect(CHUNK_BYTES);
    }

    MappedSegment mapping() {
        return mapping;
    }

    long room() {
        return shared ? 0 : mapping.capacity() - mapping.end;
    }

    /** Writes batches that fit, and returns the location of the first. They count only after {@link #advance}. */
    long write(List<RecordBatch> batches, boolean willSync) throws IOException {
        long start = mapping.end;
        long written = start;
        staging.clear();
        for (int i = 0; i < batches.size(); i++) {
            RecordBatch batch = batches.get(i);
            long at = written + staging.position();
            // A log without syncs need only survive a kill, which leaves no gaps. So every record is marked as
            // following a sync, and any gap counts as damage.
            byte[] frames = batch.placeAt(logId, Frame.location(number, at), at == start, !willSync);
            for (int copied = 0; copied < batch.sizeBytes(); ) {
                if (!staging.hasRemaining()) {
                    written += flush(written);
                }
                int count = Math.min(staging.remaining(), batch.sizeBytes() - copied);
                staging.put(frames, copied, count);
                copied += count;
            }
        }
        written += flush(written);
        if (willSync && written > zeroedEnd) {
            writeZerosAfter(written);
        }
        return Frame.location(number, start);
    }

    private int flush(long position) throws IOException {
        int count = staging.position();
        file.write(staging.flip(), position);
        staging.clear();
        return count;
    }

    /** Syncing blocks that already exist needs no journal commit, and so takes about half as long. */
    private void writeZerosAfter(long position) {
        zeroedEnd = Math.min(position + CHUNK_BYTES, mapping.capacity());
        try {
            file.write(ZEROS.slice(0, (int) (zeroedEnd - position)), position);
        } catch (IOException nearlyFull) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot write ahead in the log", nearlyFull);
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the holder of the log's lock writes it.
    void advance(long bytes) {
        assert bytes >= 0 && bytes <= room() : bytes + " bytes were written into room for " + room();
        mapping.end += bytes;
    }

    private void extendTo(long capacity, boolean needsRoom) throws IOException {
        try {
            file.write(ZEROS.slice(0, 1), capacity - 1);
        } catch (IOException full) {
            if (needsRoom) {
                throw full;
            }
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot make room in the log", full);
        }
    }

    /** Cuts off all that {@link #advance} has not counted. That is safe, since no reader goes past that end. */
    void trim() throws IOException {
        if (!shared) {
            file.truncate(mapping.end);
            zeroedEnd = 0;
        }
    }

    void sync() throws IOException {
        StoreEvents.sync(file, path);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
