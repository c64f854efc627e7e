package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A disk that changes nothing by name once the store is no longer where it was opened. If a store is renamed, restored
 * over or unmounted, or loses its lock file, its names may lead into another store, or one that has another writer. So
 * each step first checks that a few files are still the same ones, and the first that is not stops the writer for good.
 */
final class StoreAnchor implements Disk {
    private final Disk disk;
    private final Map<Path, Object> identities = new ConcurrentHashMap<>();
    private volatile @Nullable IOException failure;

    StoreAnchor(Disk disk) {
        this.disk = disk;
    }

    /** From now on, the path must lead to the file that it does now. */
    void holdTo(Path path) throws IOException {
        identities.put(path, identityOf(path));
    }

    static Object identityOf(Path path) throws IOException {
        try {
            return Objects.requireNonNullElse(
                    Files.readAttributes(path, BasicFileAttributes.class).fileKey(), "present");
        } catch (NoSuchFileException gone) {
            return "absent";
        }
    }

    /** Throws if the store has ever been found elsewhere, or is now. */
    boolean requireInPlace() throws IOException {
        for (Map.Entry<Path, Object> held : identities.entrySet()) {
            if (failure == null && !held.getValue().equals(identityOf(held.getKey()))) {
                failure = new FileSystemException(
                        held.getKey().toString(), null, "moved, replaced or deleted while the store is open");
            }
        }
        IOException found = failure;
        if (found != null) {
            throw new IOException(found.getMessage(), found);
        }
        return true;
    }

    @Override
    public DiskFile create(Path file, FileAttribute<?>... attributes) throws IOException {
        requireInPlace();
        return disk.create(file, attributes);
    }

    @Override
    public DiskFile openShared(Path file) throws IOException {
        requireInPlace();
        return disk.openShared(file);
    }

    @Override
    public DiskFile openForReading(Path file) throws IOException {
        return disk.openForReading(file);
    }

    @Override
    public boolean link(Path existing, Path link) throws IOException {
        requireInPlace();
        return disk.link(existing, link);
    }

    @Override
    public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
        requireInPlace();
        disk.createDirectory(directory, attributes);
    }

    @Override
    public void replace(Path from, Path to) throws IOException {
        requireInPlace();
        disk.replace(from, to);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        requireInPlace();
        disk.rename(from, to);
    }

    @Override
    public void delete(Path file) throws IOException {
        requireInPlace();
        disk.delete(file);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        disk.syncDirectory(directory);
    }
}
