package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.objects.AuditFinding.Kind;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Gives a backup its content files. A store never changes a file in place, so a hard link is as good as a copy. */
final class BackupFiles {
    private final ContentFiles files;
    private final Disk disk;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(256 * 1024);
    private long linkedCount;
    private long copiedCount;

    BackupFiles(ContentFiles files) {
        this.files = files;
        this.disk = files.disk;
    }

    ContentFiles files() {
        return files;
    }

    long linkedCount() {
        return linkedCount;
    }

    long copiedCount() {
        return copiedCount;
    }

    /** Gives the backup an item's file, if it has one. Returns what is wrong with the source's file, or null. */
    @Nullable
    AuditFinding take(OpenStore view, ItemBuffer item) throws IOException {
        Path from = view.files.pathOf(item);
        Path to = files.pathOf(item);
        if (from == null || to == null) {
            return null;
        }
        Kind fault;
        try {
            fault = linkOrCopy(from, to, item) || item.isLost() ? null : Kind.CORRUPT;
        } catch (NoSuchFileException gone) {
            if (!Files.isDirectory(Objects.requireNonNull(to.getParent()))) {
                throw gone;
            }
            fault = Kind.MISSING;
        }
        return fault == null ? null : AuditFinding.of(fault, from, item);
    }

    /** Returns whether the file seems sound. A copy is checked in full, and a link only by its size. */
    private boolean linkOrCopy(Path from, Path to, ItemBuffer item) throws IOException {
        if (Files.exists(to)) {
            // A key that was removed can come back under its old timestamp, and so its old name, with other content.
            if (hasContentOf(item, to)) {
                return true;
            }
            disk.delete(to);
        }
        if (!disk.link(from, to)) {
            return copy(from, to, item);
        }
        linkedCount++;
        return Files.size(to) == item.sizeBytes();
    }

    /** Whether the backup's file reads as an item's content. It is true for an item without a file. */
    boolean hasSoundCopy(ItemBuffer item) throws IOException {
        Path file = files.pathOf(item);
        return file == null || (Files.exists(file) && hasContentOf(item, file));
    }

    private boolean hasContentOf(ItemBuffer item, Path file) throws IOException {
        try (DiskFile in = disk.openForReading(file)) {
            return transfer(in, null, item);
        }
    }

    /** A file is copied only as far as its first bad sector, since one bad file must not stop a backup. */
    private boolean copy(Path from, Path to, ItemBuffer item) throws IOException {
        try (DiskFile in = disk.openForReading(from);
                DiskFile out = disk.create(to)) {
            copiedCount++;
            return transfer(in, out, item);
        }
    }

    private boolean transfer(DiskFile in, @Nullable DiskFile out, ItemBuffer item) throws IOException {
        CRC32C checksum = new CRC32C();
        long at = 0;
        for (int count; (count = readOrFail(in, at)) != 0; at += count) {
            if (count < 0) {
                return false;
            }
            checksum.update(buffer.flip());
            if (out != null) {
                out.write(buffer.flip(), at);
            }
        }
        return at == item.sizeBytes() && (int) checksum.getValue() == item.checksum();
    }

    /** Fills the buffer, and returns the count of bytes, or -1 for a bad sector. */
    private int readOrFail(DiskFile in, long at) throws IOException {
        try {
            return in.read(buffer.clear(), at);
        } catch (FileSystemException badSector) {
            return -1;
        }
    }

    /** Deletes the files that were taken and then replaced in the source, and makes the others durable. */
    void keepOnlyThoseOf(OpenStore view) throws IOException {
        ItemBuffer item = new ItemBuffer();
        for (Path directory : files.directories()) {
            try (DirectoryStream<Path> taken = Files.newDirectoryStream(directory)) {
                for (Path file : taken) {
                    Key key = ContentFiles.keyOf(file);
                    if (key != null && view.catalog.locate(key, item) && file.equals(files.pathOf(item))) {
                        sync(file);
                    } else {
                        disk.delete(file);
                    }
                }
            }
            disk.syncDirectory(directory);
        }
    }

    /** A linked file is synced too, because the source's writer may not sync its files. */
    private void sync(Path file) throws IOException {
        try (DiskFile content = disk.openForReading(file)) {
            content.sync();
        }
    }
}
