package dev.cairn.index.files.internal.fileops;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * Replaces a file's content through a temporary file. It begins and commits under the database's lock, but is filled
 * outside it, because whoever feeds the stream may be slow or may call the database. The target can therefore move
 * before the commit.
 */
public final class PendingOverwrite implements Closeable {
    private static final int COPY_BYTES = 64 * 1024;

    private final Disk disk;
    private final Path target;
    private final FileReplacement replacement;
    private final Runnable afterClosing;

    public interface Content {
        /** Returns how many bytes it wrote. */
        long writeTo(OutputStream out) throws IOException;
    }

    PendingOverwrite(Disk disk, Path target, FileReplacement replacement, Runnable afterClosing) {
        this.disk = disk;
        this.target = target;
        this.replacement = replacement;
        this.afterClosing = afterClosing;
    }

    /** Writes the content to the temporary file, and returns its length. */
    public long fill(Content content) throws IOException {
        try (OutputStream out = new DiskOutputStream(replacement, 0)) {
            return content.writeTo(out);
        }
    }

    /**
     * Puts the content into the file. If that has moved, the content is copied to a new temporary beside it.
     *
     * @param current where the file is now
     * @param ifReplaced runs once the file has the new content, even if that could not be made durable
     */
    public void commit(Path current, Runnable ifReplaced) throws IOException {
        if (current.equals(target) && !replacement.isUnlinked()) {
            // The owner and the mode are read again, because another file may have taken this path meanwhile.
            replacement.takeAccessOf(current);
            publish(replacement, current, ifReplaced);
            return;
        }
        try (FileReplacement moved = FileReplacement.replace(disk, current)) {
            ByteBuffer chunk = ByteBuffer.allocate(COPY_BYTES);
            for (long at = 0; replacement.read(chunk.clear(), at) > 0; at += chunk.limit()) {
                moved.write(chunk.flip(), at);
            }
            publish(moved, current, ifReplaced);
        }
    }

    private static void publish(FileReplacement content, Path path, Runnable ifReplaced) throws IOException {
        try {
            content.commit();
        } catch (IOException failure) {
            throw content.isCommitted() ? new UnconfirmedException(path + " was overwritten", failure) : failure;
        } finally {
            if (content.isCommitted()) {
                ifReplaced.run();
            }
        }
    }

    @Override
    public void close() throws IOException {
        try {
            replacement.close();
        } finally {
            afterClosing.run();
        }
    }
}
