package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.io.Leb128;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;

/** Consecutive entries, encoded and ready to be written. */
public final class EntryBatch {
    private final byte[] bytes;
    private final int entryCount;
    private final int fileCount;
    private final long fileBytes;

    EntryBatch(byte[] bytes, int entryCount, int fileCount, long fileBytes) {
        this.bytes = bytes;
        this.entryCount = entryCount;
        this.fileCount = fileCount;
        this.fileBytes = fileBytes;
    }

    byte[] bytes() {
        return bytes;
    }

    public int encodedBytes() {
        return bytes.length;
    }

    public int entryCount() {
        return entryCount;
    }

    /** The number of regular files. */
    public int fileCount() {
        return fileCount;
    }

    /** The sizes of the regular files together. */
    public long fileBytes() {
        return fileBytes;
    }

    public void forEachPath(Consumer<byte[]> action) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        while (in.hasRemaining()) {
            int length = skipToPath(in);
            action.accept(Arrays.copyOfRange(bytes, in.position(), in.position() + length));
            in.position(in.position() + length);
        }
    }

    /** Moves from the start of an entry that we encoded to the bytes of its path, and returns their number. */
    static int skipToPath(ByteBuffer in) {
        int time = in.position() + EntryLayout.TIME;
        in.position(time + 1 + in.get(time));
        return Leb128.get(in);
    }
}
