package dev.cairn.dbfile.internal.search;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.DiskOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Writes a stream as {@link Pages}. */
final class PageWriter {
    private final DiskOutputStream out;
    private final long seed;
    private final byte[] page = new byte[Pages.BYTES];
    private long sealedPages;
    private int used;

    PageWriter(DiskFile file, long fileOffset, long seed) {
        this.out = new DiskOutputStream(file, fileOffset);
        this.seed = seed;
    }

    /** The length of the stream so far. */
    long position() {
        return sealedPages * Pages.CONTENT_BYTES + used;
    }

    void append(MemorySegment bytes) throws IOException {
        for (long at = 0; at < bytes.byteSize(); ) {
            int length = (int) Math.min(bytes.byteSize() - at, Pages.CONTENT_BYTES - used);
            MemorySegment.copy(bytes, JAVA_BYTE, at, page, used, length);
            at += length;
            used += length;
            if (used == Pages.CONTENT_BYTES) {
                sealPage();
            }
        }
    }

    /** Fills the last page with zeros, writes what is buffered, and returns the length of the stream. */
    long finish() throws IOException {
        long streamBytes = position();
        if (used > 0) {
            Arrays.fill(page, used, Pages.CONTENT_BYTES, (byte) 0);
            sealPage();
        }
        out.flush();
        return streamBytes;
    }

    private void sealPage() throws IOException {
        LittleEndian.putInt(page, Pages.CONTENT_BYTES, Pages.checksum(seed, sealedPages++, page, 0));
        out.write(page);
        used = 0;
    }
}
