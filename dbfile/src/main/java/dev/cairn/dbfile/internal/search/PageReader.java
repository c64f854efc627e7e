package dev.cairn.dbfile.internal.search;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.dbfile.internal.format.SparseReads;
import java.lang.foreign.MemorySegment;

/** Reads the stream in some {@link Pages}, from verified copies of them. For one thread. */
final class PageReader {
    private static final long NO_PAGE = -1;

    private final MemorySegment pages;
    private final long streamBytes;
    private final long seed;
    private final SparseReads reads;

    private final byte[] page = new byte[Pages.BYTES];
    private long pageNumber = NO_PAGE;

    PageReader(MemorySegment pages, long streamBytes, long seed, SparseReads reads) {
        this.pages = pages;
        this.streamBytes = streamBytes;
        this.seed = seed;
        this.reads = reads;
    }

    byte[] read(long at, int length) throws DamagedIndexException {
        if (at < 0 || at > streamBytes - length) {
            throw new DamagedIndexException(length + " bytes at " + at + " are not among " + streamBytes);
        }
        byte[] bytes = new byte[length];
        for (int done = 0; done < length; ) {
            load((at + done) / Pages.CONTENT_BYTES);
            int within = (int) ((at + done) % Pages.CONTENT_BYTES);
            int count = Math.min(length - done, Pages.CONTENT_BYTES - within);
            System.arraycopy(page, within, bytes, done, count);
            done += count;
        }
        return bytes;
    }

    private void load(long number) throws DamagedIndexException {
        if (number != pageNumber) {
            pageNumber = NO_PAGE;
            if (!copyIfSound(number)) {
                throw new DamagedIndexException("page " + number + " is unreadable, or does not match its checksum");
            }
            pageNumber = number;
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // The yield has nothing to do with scheduling.
    private boolean copyIfSound(long number) {
        try {
            reads.announce(pages, number * Pages.BYTES, Pages.BYTES);
            MemorySegment.copy(pages, JAVA_BYTE, number * Pages.BYTES, page, 0, Pages.BYTES);
            if (Pages.checksum(seed, number, page, 0) == LittleEndian.getInt(page, Pages.CONTENT_BYTES)) {
                return true;
            }
            // The JVM delays the InternalError for a failed read of a mapping until the thread next calls into it.
            // Yielding is such a call, so the error is thrown here, where it is caught.
            Thread.yield();
            return false;
        } catch (InternalError truncatedOrUnreadable) {
            return false;
        }
    }
}
