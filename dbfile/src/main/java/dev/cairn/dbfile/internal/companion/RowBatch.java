package dev.cairn.dbfile.internal.companion;

/** The rows of consecutive entries, and their links' targets. The rows give offsets within these targets. */
@SuppressWarnings("ArrayRecordComponent") // Batches are never compared.
public record RowBatch(byte[] rows, byte[] targets) {
    public static final RowBatch NONE = new RowBatch(new byte[0], new byte[0]);

    public int encodedBytes() {
        return rows.length + targets.length;
    }
}
