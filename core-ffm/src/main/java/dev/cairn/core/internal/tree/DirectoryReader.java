package dev.cairn.core.internal.tree;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a directory tree, for one thread. It has one current directory at a time, and holds at most three descriptors
 * however deep that is, besides the file being read. A root that is a link is followed; no link below it is.
 */
public interface DirectoryReader extends Closeable {

    /** Opens the fastest reader that this platform allows, with {@code root} as its current directory. */
    static DirectoryReader open(Path root) throws IOException {
        return isNativeAvailable() ? new LinuxDirectoryReader(root) : new PortableDirectoryReader(root);
    }

    /** Whether {@link #open} makes system calls directly. */
    static boolean isNativeAvailable() {
        // Asked first, because merely linking a function without native access prints a warning.
        return DirectoryReader.class.getModule().isNativeAccessEnabled()
                && LinuxAbi.current() != null
                && Syscalls.areUsable();
    }

    /** Moves to a path relative to the root, which is itself empty. A failure leaves no current directory. */
    void enter(byte[] path) throws IOException;

    /** The names in the current directory, without {@code .} and {@code ..}, in no order. The list is the caller's. */
    List<byte[]> list() throws IOException;

    /** The names in the current directory, each with its kind. That costs no more calls if the listing has types. */
    default List<Child> listWithKinds() throws IOException {
        List<Child> children = new ArrayList<>();
        for (byte[] name : list()) {
            addByStatus(name, children);
        }
        return children;
    }

    /** Adds a child whose type the listing did not give, by asking for its status, unless it has gone. */
    default void addByStatus(byte[] name, List<Child> children) throws IOException {
        FileStatus status = new FileStatus();
        try {
            stat(name, status);
            children.add(new Child(name, status.isDirectory(), status.inode()));
        } catch (NoSuchFileException gone) {
            // It was removed after the listing, so it is no longer a child.
        }
    }

    /** A name in a directory. The inode is the listing's, so for a mount point it is that of the directory below. */
    @SuppressWarnings("ArrayRecordComponent") // Children are never compared whole.
    record Child(byte[] name, boolean directory, long inode) {}

    /** Describes a child of the current directory, or with the name {@code .} the directory itself. */
    void stat(byte[] name, FileStatus into) throws IOException;

    /** The target of a symbolic link in the current directory. */
    byte[] readLink(byte[] name) throws IOException;

    /** Opens a child of the current directory for reading. Close it before opening the next. */
    OpenFile openFile(byte[] name) throws IOException;

    /** A file that is being read from start to end. */
    interface OpenFile extends Closeable {

        /** Reads some bytes into the start of {@code buffer} and returns their number, or -1 at the end. */
        int read(byte[] buffer) throws IOException;

        /** Describes the file as it is now. */
        void stat(FileStatus into) throws IOException;
    }
}
