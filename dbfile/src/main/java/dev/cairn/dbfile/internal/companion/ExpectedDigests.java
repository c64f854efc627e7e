package dev.cairn.dbfile.internal.companion;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.MappedFile;
import org.jspecify.annotations.Nullable;

/**
 * The digests that some entries should have. They may be the only trace of a suspect file's true content, so they have
 * their own checksum, and are used even if the rest of the companion is damaged. Safe for many threads.
 */
public final class ExpectedDigests {
    private final MappedFile file;
    private final CompanionHeader header;

    ExpectedDigests(MappedFile file, CompanionHeader header) throws FormatException {
        this.file = file;
        this.header = header;
        long start = header.expectedOffset(0);
        long end = header.expectedOffset(count());
        boolean intact = count() == 0 || (end <= file.length() && file.crc32(start, end) == header.expectedChecksum());
        if (!intact) {
            throw file.damaged(start, "expected the bytes up to offset " + end + " to match their checksum");
        }
    }

    public long count() {
        return header.expectedCount();
    }

    /** The index of the entry that a digest is for. They rise with {@code number}. */
    public long entryIndex(long number) {
        return file.u32(header.expectedOffset(number));
    }

    /** The digest that an entry should have, or null. It is found by bisection. */
    public byte @Nullable [] of(long entryIndex) {
        for (long low = 0, high = count(); low < high; ) {
            long middle = (low + high) >>> 1;
            long found = entryIndex(middle);
            if (found == entryIndex) {
                long digest = header.expectedOffset(middle) + CompanionHeader.INDEX_BYTES;
                return file.copyOf(digest, header.tie().digestBytes());
            }
            low = found < entryIndex ? middle + 1 : low;
            high = found < entryIndex ? high : middle;
        }
        return null;
    }
}
