package dev.cairn.dbfile.internal.search;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes a stream as {@link Pages}. */
final class PageWriter {
    private static final int BUFFERED_PAGES = 64;

    private final DiskFile file;
    private final long fileOffset;
    private final long seed;
    private final byte[] buffer = new byte[BUFFERED_PAGES * Pages.BYTES];

    private long writtenPages;
    private int fullPages;
    private int usedInPage;

    PageWriter(DiskFile file, long fileOffset, long seed) {
        this.file = file;
        this.fileOffset = fileOffset;
        this.seed = seed;
    }

    /** The length of the stream so far. */
    long position() {
        return (writtenPages + fullPages) * Pages.CONTENT_BYTES + usedInPage;
    }

    void append(MemorySegment bytes) throws IOException {
        for (long at = 0; at < bytes.byteSize(); ) {
            int length = (int) Math.min(bytes.byteSize() - at, Pages.CONTENT_BYTES - usedInPage);
            MemorySegment.copy(bytes, JAVA_BYTE, at, buffer, fullPages * Pages.BYTES + usedInPage, length);
            at += length;
            usedInPage += length;
            if (usedInPage == Pages.CONTENT_BYTES) {
                sealPage();
            }
            if (fullPages == BUFFERED_PAGES) {
                flush();
            }
        }
    }

    /** Fills the last page with zeros, writes what is buffered, and returns the length of the stream. */
    long finish() throws IOException {
        long streamBytes = position();
        if (usedInPage > 0) {
            int page = fullPages * Pages.BYTES;
            Arrays.fill(buffer, page + usedInPage, page + Pages.CONTENT_BYTES, (byte) 0);
            sealPage();
        }
        flush();
        return streamBytes;
    }

    private void sealPage() {
        int page = fullPages * Pages.BYTES;
        int checksum = Pages.checksum(seed, writtenPages + fullPages, buffer, page);
        Pages.littleEndian(buffer).putInt(page + Pages.CONTENT_BYTES, checksum);
        fullPages++;
        usedInPage = 0;
    }

    private void flush() throws IOException {
        file.write(ByteBuffer.wrap(buffer, 0, fullPages * Pages.BYTES), fileOffset + writtenPages * Pages.BYTES);
        writtenPages += fullPages;
        fullPages = 0;
    }
}
