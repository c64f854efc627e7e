package dev.cairn.dbfile.internal.format;

import dev.cairn.dbfile.HashAlgorithm;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.Arrays;

/** Gathers entries into batches, on one thread. */
public final class EntryEncoder {
    private final MessageDigest sha1 = HashAlgorithm.SHA_1.newMessageDigest();
    private ByteBuffer out = ByteBuffer.allocate(32 * 1024).order(ByteOrder.LITTLE_ENDIAN);
    private int entryCount;
    private int fileCount;
    private long fileBytes;

    /** Encodes one entry. The caller has checked that the path has at most {@link EntryLayout#MAX_PATH_BYTES}. */
    public void add(byte[] path, long sizeBytes, int mode, long epochSeconds, int nanos, int offsetSeconds) {
        int most = EntryLayout.MAX_HEAD_BYTES + path.length;
        if (out.remaining() < most) {
            out = ByteBuffer.allocate(2 * out.capacity() + most)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(out.flip());
        }
        out.put(sha1.digest(path)).putLong(sizeBytes).putInt(0).putInt(mode);
        TimeBlob.put(out, epochSeconds, nanos, offsetSeconds);
        Blobs.put(out, path);
        entryCount++;
        if (ModeBits.isRegularFile(mode)) {
            fileCount++;
            fileBytes = SaturatingMath.sum(fileBytes, sizeBytes);
        }
    }

    public int encodedBytes() {
        return out.position();
    }

    /** Hands over what was added since the last call. */
    public EntryBatch take() {
        EntryBatch batch = new EntryBatch(Arrays.copyOf(out.array(), out.position()), entryCount, fileCount, fileBytes);
        out.clear();
        entryCount = 0;
        fileCount = 0;
        fileBytes = 0;
        return batch;
    }
}
