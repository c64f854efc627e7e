package dev.cairn.index.files;

import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * New content on its way into a file. It begins and commits under the database's lock, and is filled outside it, because
 * whoever feeds the stream may be slow or may call the database. So the file can move in between.
 */
final class PendingOverwrite implements Closeable {
    private static final int COPY_BYTES = 64 * 1024;

    private final OpenDatabase database;
    private final ItemId id;
    private final Path target;
    private final FileReplacement replacement;

    PendingOverwrite(OpenDatabase database, ItemId id) throws IOException {
        this.database = database;
        this.id = id;
        this.target = database.locator.regularFilePath(id);
        this.replacement = FileReplacement.replace(database.disk, target);
        database.overwrites.add(this);
    }

    /** Returns the length of the content. */
    long fill(InputStream content) throws IOException {
        try (OutputStream out = new DiskOutputStream(replacement, 0)) {
            return content.transferTo(out);
        }
    }

    /** Keeps a directory that is about to move from taking the temporary along. The open file still has the content. */
    void unlinkTemporaryIfBelow(Path directory) throws IOException {
        if (replacement.temporary().startsWith(directory)) {
            replacement.unlink();
        }
    }

    void commit() throws IOException {
        Path current = database.locator.regularFilePath(id);
        if (current.equals(target) && !replacement.isUnlinked()) {
            // Another file may have taken the place.
            FileReplacement.copyPermissions(current, replacement.temporary());
            replacement.commit();
            return;
        }
        try (FileReplacement moved = FileReplacement.replace(database.disk, current)) {
            ByteBuffer chunk = ByteBuffer.allocate(COPY_BYTES);
            for (long at = 0; replacement.read(chunk.clear(), at) > 0; at += chunk.limit()) {
                moved.write(chunk.flip(), at);
            }
            moved.commit();
        }
    }

    @Override
    public void close() throws IOException {
        try {
            replacement.close();
        } finally {
            database.overwrites.remove(this);
        }
    }
}
