package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.file.Path;

/** Every call that changes what is on a disk. Tests put their own in its place to fail or cut off any step. */
public interface Disk {

    /** The real file system. */
    static Disk system() {
        return SystemDisk.INSTANCE;
    }

    /** Creates a file that must not exist yet. */
    DiskFile create(Path file) throws IOException;

    /** Opens an existing file for reading and writing. */
    DiskFile open(Path file) throws IOException;

    /** Renames atomically, replacing any file at {@code to}. */
    void replace(Path from, Path to) throws IOException;

    /** Renames atomically, or throws {@link java.nio.file.FileAlreadyExistsException}. */
    void rename(Path from, Path to) throws IOException;

    /** Removes a file or an empty directory, if it exists. */
    void delete(Path file) throws IOException;

    /** Makes the names in a directory durable. */
    void syncDirectory(Path directory) throws IOException;
}
