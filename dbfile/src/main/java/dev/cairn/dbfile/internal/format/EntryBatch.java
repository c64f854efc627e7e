package dev.cairn.dbfile.internal.format;

import dev.cairn.core.internal.io.Leb128;
import java.util.Arrays;
import java.util.function.Consumer;

/** Consecutive entries, encoded and ready to be written, with the number and total size of their regular files. */
@SuppressWarnings("ArrayRecordComponent") // Batches are never compared.
public record EntryBatch(byte[] bytes, int entryCount, int fileCount, long fileBytes) {
    public void forEachPath(Consumer<byte[]> action) {
        for (int at = 0; at < bytes.length; at = endOfEntry(bytes, at)) {
            int blob = pathBlob(bytes, at);
            int start = blob + Leb128.sizeBytes(Leb128.wordAt(bytes, blob, bytes.length));
            action.accept(Arrays.copyOfRange(bytes, start, endOfEntry(bytes, at)));
        }
    }

    /** Where an entry that we encoded ends. The array need only hold the fields before its path. */
    static int endOfEntry(byte[] entries, int at) {
        int blob = pathBlob(entries, at);
        int length = Leb128.wordAt(entries, blob, entries.length);
        return blob + Leb128.sizeBytes(length) + Leb128.value(length);
    }

    private static int pathBlob(byte[] entries, int at) {
        return at + EntryLayout.TIME + 1 + entries[at + EntryLayout.TIME];
    }
}
