package dev.cairn.index.internal.bincode;

import dev.cairn.index.internal.bincode.BincodeWriter.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a value into an array of exactly its length. A small value is gathered in pieces, which are then joined. That
 * would hold a large value's bytes twice, so a large value is first measured, and then encoded again into its array.
 */
public final class ExactBytes {
    private static final int MAX_GATHERED_BYTES = 16 << 20;
    private static final int MAX_ARRAY_BYTES = Integer.MAX_VALUE - 8;

    private ExactBytes() {}

    public static byte[] encode(@Nullable Object value, Form form) throws IOException {
        Gatherer gatherer = new Gatherer();
        long length = BincodeWriter.encode(value, form, gatherer);
        if (length > MAX_ARRAY_BYTES) {
            throw new BincodeException("the value takes " + length + " bytes, which is too many for an array");
        }
        ByteBuffer whole = ByteBuffer.allocate((int) length);
        if (length <= MAX_GATHERED_BYTES) {
            gatherer.pieces.forEach(whole::put);
            return whole.array();
        }
        Sink filler = (bytes, offset, count) -> whole.put(bytes, offset, Math.min(count, whole.remaining()));
        if (BincodeWriter.encode(value, form, filler) != length) {
            throw new BincodeException("the value changed while it was being encoded");
        }
        return whole.array();
    }

    private static final class Gatherer implements Sink {
        final List<byte[]> pieces = new ArrayList<>();
        private long totalBytes;

        @Override
        public void write(byte[] bytes, int offset, int length) {
            totalBytes += length;
            if (totalBytes <= MAX_GATHERED_BYTES) {
                pieces.add(Arrays.copyOfRange(bytes, offset, offset + length));
            } else {
                pieces.clear();
            }
        }
    }
}
