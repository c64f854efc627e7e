package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;

/** Every call that changes what is on a disk. Tests put their own in its place to fail or cut off any step. */
public interface Disk {

    static Disk system() {
        return SystemDisk.INSTANCE;
    }

    /** Creates a file that must not exist yet. */
    DiskFile create(Path file, FileAttribute<?>... attributes) throws IOException;

    /** Opens an existing file for reading and writing, by many threads: an interrupt of one does not close it. */
    DiskFile openShared(Path file) throws IOException;

    /** Opens an existing file for reading and syncing only. An interrupt does not close it. */
    DiskFile openForReading(Path file) throws IOException;

    /** Gives a file a second name, which must be free. Returns false if these places cannot share a file. */
    boolean link(Path existing, Path link) throws IOException;

    /** Creates one directory. Its name is durable once its parent is synced. */
    void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException;

    /** Creates a directory and any that are missing above it, durably. */
    default void createDirectories(Path directory) throws IOException {
        Path parent = directory.toAbsolutePath().getParent();
        if (parent == null || Files.isDirectory(directory)) {
            return;
        }
        createDirectories(parent);
        try {
            createDirectory(directory);
        } catch (FileAlreadyExistsException taken) {
            if (!Files.isDirectory(directory)) {
                throw new NotDirectoryException(directory.toString());
            }
        }
        syncDirectory(parent);
    }

    /** Renames atomically, replacing any file at {@code to}. */
    void replace(Path from, Path to) throws IOException;

    /**
     * Renames without replacing. A crash may leave a regular file under both names.
     *
     * @throws FileAlreadyExistsException if the new name is taken
     * @throws java.nio.file.AtomicMoveNotSupportedException if it is on another file system
     */
    void rename(Path from, Path to) throws IOException;

    /** Removes a file or an empty directory, if it exists. */
    void delete(Path file) throws IOException;

    /** Makes the names in a directory durable, where its file system has a way to. An interrupt does not stop it. */
    void syncDirectory(Path directory) throws IOException;
}
