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
 * Replaces a file's content through a temporary file. It begins and commits under the database's lock, but is filled
 * outside it, because whoever feeds the stream may be slow or may call the database. The target can therefore move
 * before the commit.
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
        database.state().requireInPlace();
        this.target = database.locator.regularFilePath(id);
        this.replacement = FileReplacement.replace(database.disk, target);
        database.overwrites.add(this);
    }

    /** Writes the content to the temporary file, and returns its length. */
    long fill(InputStream content) throws IOException {
        try (OutputStream out = new DiskOutputStream(replacement, 0)) {
            return content.transferTo(out);
        }
    }

    /**
     * Unlinks the temporary if it is in a directory that is about to move. Its content stays readable through the open
     * file.
     */
    void unlinkTemporaryIfBelow(Path directory) throws IOException {
        if (replacement.temporary().startsWith(directory)) {
            replacement.unlink();
        }
    }

    /**
     * Puts the content into the file that has the ID now. If that has moved, the content is copied to a new temporary
     * there.
     */
    void commit() throws IOException {
        database.state().requireInPlace();
        Path current = database.locator.regularFilePath(id);
        if (current.equals(target) && !replacement.isUnlinked()) {
            // The owner and the mode are read again, because another file may have taken this path meanwhile.
            replacement.takeAccessOf(current);
            publish(replacement, current);
            return;
        }
        try (FileReplacement moved = FileReplacement.replace(database.disk, current)) {
            ByteBuffer chunk = ByteBuffer.allocate(COPY_BYTES);
            for (long at = 0; replacement.read(chunk.clear(), at) > 0; at += chunk.limit()) {
                moved.write(chunk.flip(), at);
            }
            publish(moved, current);
        }
    }

    private void publish(FileReplacement content, Path path) throws IOException {
        try {
            content.commit();
        } catch (IOException failure) {
            throw content.isCommitted() ? new UnconfirmedChangeException(path + " was overwritten", failure) : failure;
        } finally {
            if (content.isCommitted()) {
                // The file has another inode now, and must be known by that if it is moved from outside.
                database.log.recordOverwrite(id, database.fingerprinter.of(path));
            }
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
