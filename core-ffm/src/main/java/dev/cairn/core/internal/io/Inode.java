package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The file that a name leads to at one moment. Inode numbers are reused, so two of these can be compared only while the
 * earlier file is open or still has a name.
 *
 * @param key equal for all names of one file; where the system has no inodes, it is the real path
 * @param nameCount how many hard links the file has
 */
public record Inode(Object key, int nameCount) {
    /** Returns null if the name leads nowhere. It takes one system call, since appends to a log wait for it. */
    public static @Nullable Inode at(Path name, LinkOption... options) throws IOException {
        try {
            if (name.getFileSystem().supportedFileAttributeViews().contains("unix")) {
                Map<String, Object> unix = Files.readAttributes(name, "unix:fileKey,nlink", options);
                return new Inode(
                        Objects.requireNonNull(unix.get("fileKey")), (int) Objects.requireNonNull(unix.get("nlink")));
            }
            return new Inode(keyOf(name, options), 1);
        } catch (NoSuchFileException absent) {
            return null;
        }
    }

    /** The same for a name that must lead to a file. */
    public static Inode require(Path name) throws IOException {
        Inode found = at(name);
        if (found == null) {
            throw new NoSuchFileException(name.toString());
        }
        return found;
    }

    /** Whether a file exists and has another name too, as every file of a tree has after {@code cp -al}. */
    public static boolean isShared(Path file) throws IOException {
        Inode found = at(file);
        return found != null && found.nameCount > 1;
    }

    /** Whether a name leads to this file now. It leaves less garbage than {@link #at}, since it counts no names. */
    public boolean isAt(Path name, LinkOption... options) throws IOException {
        try {
            return key.equals(keyOf(name, options));
        } catch (NoSuchFileException absent) {
            return false;
        }
    }

    private static Object keyOf(Path name, LinkOption... options) throws IOException {
        Object key =
                Files.readAttributes(name, BasicFileAttributes.class, options).fileKey();
        return key != null ? key : name.toRealPath(options);
    }

    public boolean isSameFileAs(@Nullable Inode other) {
        return other != null && key.equals(other.key);
    }
}
