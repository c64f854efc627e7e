package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.bytes.LittleEndian;
import java.util.Arrays;

/** Gathers entries into batches, on one thread. */
public final class EntryEncoder {
    private final PathHasher hasher = new PathHasher();
    private byte[] out = new byte[32 * 1024];
    private int end;
    private int entryCount;
    private int fileCount;
    private long fileBytes;

    /** Encodes one entry. The caller has checked that the path has at most {@link EntryLayout#MAX_PATH_BYTES}. */
    public void add(byte[] path, long sizeBytes, int mode, long epochSeconds, int nanos, int offsetSeconds) {
        int most = EntryLayout.MAX_HEAD_BYTES + path.length;
        if (out.length - end < most) {
            out = Arrays.copyOf(out, 2 * out.length + most);
        }
        System.arraycopy(hasher.idOf(path, path.length), 0, out, end, EntryLayout.ID_BYTES);
        LittleEndian.putLong(out, end + EntryLayout.SIZE, sizeBytes);
        LittleEndian.putInt(out, end + EntryLayout.RESERVED, 0);
        LittleEndian.putInt(out, end + EntryLayout.MODE, mode);
        end = BlobSpan.put(out, TimeBlob.put(out, end + EntryLayout.TIME, epochSeconds, nanos, offsetSeconds), path);
        entryCount++;
        if (ModeBits.isRegularFile(mode)) {
            fileCount++;
            fileBytes = SaturatingMath.sum(fileBytes, sizeBytes);
        }
    }

    public int encodedBytes() {
        return end;
    }

    /** Hands over what was added since the last call. */
    public EntryBatch take() {
        EntryBatch batch = new EntryBatch(Arrays.copyOf(out, end), entryCount, fileCount, fileBytes);
        end = 0;
        entryCount = 0;
        fileCount = 0;
        fileBytes = 0;
        return batch;
    }
}
